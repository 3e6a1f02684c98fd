perfora_folder(iterative USES direct)
