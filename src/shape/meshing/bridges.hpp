#pragma once

#include "shape/geometry/domain/domain.hpp"
#include "shape/mesh/mesh.hpp"

namespace perfora {

// Divides the crossings into bridges, with nodes of their own after all the others. A crossing that
// leads nowhere, as where a line ends inside a hole, is left out.
void add_bridges(Mesh& mesh, const std::vector<Crossing>& crossings);

}  // namespace perfora
