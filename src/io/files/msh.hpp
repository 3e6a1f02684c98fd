#pragma once

#include "core/files.hpp"
#include "shape/mesh/mesh.hpp"

namespace perfora {

// Gmsh's format 4.1, as text, with a physical group for each boundary and region.
void write_msh(const Path& path, const Mesh& mesh);

}  // namespace perfora
