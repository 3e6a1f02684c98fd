#pragma once

#include "plate/system/system.hpp"

namespace perfora {

// Iterative refinement against a better residual than b − K x.
//
// Rounding in K makes a rigid motion seem to strain each cell. Where a thin plate's cells are tiny
// beside its span, those false forces spoil the balance. So each cell's own rigid motion is taken
// out before its stiffness is applied, which leaves rounding only the small remainder to act on.
void polish(const FieldSystem& system, Solver& solver, In loads, Out solution);

// xᵀ K x by the same means, for displacements in the plate's axes.
double stiffness_product(const FieldSystem& system, In moved);

}  // namespace perfora
