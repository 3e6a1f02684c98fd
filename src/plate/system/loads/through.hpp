// A total force on edges that acts through a given point.
#pragma once

#include "plate/system/loads/loading.hpp"

namespace perfora {

// Shares the force as a bolt group does, so that its moment balances too. Holes count as points at
// their centres, unless they are too few to carry the moment so. Throws InputError where bearing
// pins cannot carry it.
std::vector<EdgeLoad> loads_through(const Plate& plate, const Load& load,
                                    const std::vector<Index>& edges);

}  // namespace perfora
