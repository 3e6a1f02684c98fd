perfora_folder(analysis USES stress linear eigenvalues)
