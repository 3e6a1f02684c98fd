perfora_folder(geometry USES core)
