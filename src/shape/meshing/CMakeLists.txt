perfora_find_library(Gmsh::Gmsh gmsh gmsh.h libgmsh-dev)
perfora_folder(meshing USES mesh OWNS Gmsh::Gmsh)
