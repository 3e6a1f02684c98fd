// What a mesh that came without a geometry tells of its own boundary.
#pragma once

#include "shape/mesh/mesh.hpp"

namespace perfora {

// Adds the names "outline" and "holes" to the edges of the metal, and finds the openings, the
// ligaments and each edge's tangents. The edges must have their sides, and cover the boundary.
void describe_boundary(Mesh& mesh);

}  // namespace perfora
