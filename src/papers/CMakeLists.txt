perfora_folder(papers USES iterative)
