#pragma once

#include "shape/geometry/geometry.hpp"
#include "shape/mesh/mesh.hpp"

namespace perfora {

// nx by ny cells on a plate with four straight sides and no holes; nx counts along the outline's
// first side. Nodes are numbered row by row. Throws InputError for any other plate.
Mesh structured_mesh(const Geometry& geometry, Index nx, Index ny, bool triangles);

}  // namespace perfora
