perfora_folder(analysis USES mesh elements iterative modal)
