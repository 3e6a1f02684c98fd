#pragma once

#include "shape/geometry/domain/domain.hpp"

namespace perfora {

// Seams round the holes of each lattice, halfway to their neighbours, wherever nothing else is in
// the way. They cut the plate into tiles, most of which are alike and need meshing only once.
std::vector<Curve> tile_seams(const Domain& domain, const std::vector<Lattice>& lattices);

}  // namespace perfora
