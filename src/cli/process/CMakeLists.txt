perfora_folder(process USES matrix)
