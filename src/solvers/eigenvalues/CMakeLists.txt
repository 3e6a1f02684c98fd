perfora_folder(eigenvalues USES direct)
