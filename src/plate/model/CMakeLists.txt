perfora_folder(model USES geometry)
