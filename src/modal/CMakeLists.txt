perfora_folder(modal USES direct)
