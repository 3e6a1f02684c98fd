perfora_folder(study USES analysis meshing)
