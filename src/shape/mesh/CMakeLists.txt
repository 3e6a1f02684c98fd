perfora_folder(mesh USES geometry)
