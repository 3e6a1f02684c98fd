perfora_folder(stress USES system)
