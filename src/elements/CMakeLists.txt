perfora_folder(elements USES matrix)
