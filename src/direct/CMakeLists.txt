perfora_find_library(CHOLMOD::CHOLMOD cholmod cholmod.h libsuitesparse-dev)
perfora_folder(direct USES ordering OWNS CHOLMOD::CHOLMOD)
