perfora_folder(linear USES iterative)
