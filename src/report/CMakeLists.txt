perfora_folder(report USES papers)
