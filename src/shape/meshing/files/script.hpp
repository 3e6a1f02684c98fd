#pragma once

#include "core/files.hpp"

namespace perfora {

// Runs a .geo script, meshes its surfaces unless it has done so itself, and saves the mesh as Gmsh
// would. Throws InputError. A script may print, end the process and change Gmsh's options for
// good, so call this only in a process of its own.
void save_mesh_of_script(const Path& script, const Path& msh);

}  // namespace perfora
