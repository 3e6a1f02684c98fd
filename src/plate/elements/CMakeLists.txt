perfora_folder(elements USES core)
