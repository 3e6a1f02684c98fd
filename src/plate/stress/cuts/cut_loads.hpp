// Loads over a cell that a cut parts.
#pragma once

#include "plate/elements/integrals.hpp"
#include "plate/stress/cuts/cut.hpp"

namespace perfora {

// The share of a load that the cell hands to its left corners, less what really lies on the left;
// as a load on a node at `about`.
Triple misplaced_load(const ElementCell& cell, const CutCell& parted, Field field, Point about,
                      const Intensity& load);

// In large deflection the forces in the plane load a curved plate across it, by N : ∇∇w for a unit
// area. This is that load in a cell, from its corners' membrane stresses and unknowns in bending.
double lift_in(const ElementCell& cell, const std::array<Triple, 4>& stresses,
               const ElementVector& bent);

}  // namespace perfora
