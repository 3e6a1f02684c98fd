perfora_find_library(METIS::METIS metis metis.h libmetis-dev)
perfora_folder(ordering USES matrix OWNS METIS::METIS)
