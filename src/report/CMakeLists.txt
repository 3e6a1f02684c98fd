perfora_folder(report USES iterative)
