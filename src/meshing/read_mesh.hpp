#pragma once

#include "core/files.hpp"
#include "mesh/mesh.hpp"

namespace perfora {

// A user's own Gmsh mesh: turned counter-clockwise, without unused nodes or doubled elements, and
// with each second-order element split into four. Throws InputError, quoting the file's own tags.
Mesh read_mesh(const Path& path, bool allow_scripts = false);

}  // namespace perfora
