perfora_find_library(AMD::AMD amd amd.h libsuitesparse-dev)
perfora_find_library(METIS::METIS metis metis.h libmetis-dev)
perfora_folder(ordering USES matrix OWNS AMD::AMD METIS::METIS)
