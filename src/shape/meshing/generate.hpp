#pragma once

#include "shape/mesh/mesh.hpp"
#include "shape/meshing/size_field.hpp"

namespace perfora {

// An unstructured mesh, checked against the exact geometry. The domain's crossings become bridges.
Mesh generate_mesh(Domain domain, const SizeField& sizes, bool triangles,
                   const std::vector<Lattice>& lattices = {});

}  // namespace perfora
