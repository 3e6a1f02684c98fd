#pragma once

#include "shape/meshing/patch/faces.hpp"

namespace perfora {

// Gmsh's time for a node grows with the surface. This cuts a patch with many holes into pieces of
// a few dozen, along its ligaments, and adds the nodes of those seams to it.
std::vector<Face> split_into_pieces(Patch& patch, const SizeAt& size_at);

}  // namespace perfora
