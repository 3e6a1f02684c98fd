perfora_folder(report USES study)
