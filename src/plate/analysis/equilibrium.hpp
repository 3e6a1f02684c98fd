#pragma once

#include "plate/analysis/results.hpp"
#include "plate/stress/state.hpp"
#include "plate/system/system.hpp"

namespace perfora {

// Adds one field's share to the applied loads and the reactions of a result, and checks that they
// balance. Throws NumericalError if they plainly do not.
EdgeReactions add_reactions(const FieldSystem& system, In loads, In solution, StaticResult& result);

// The sum of the loads and the reactions, as a share of their size.
double imbalance_of(const FieldSystem& system, In loads, In solution);

}  // namespace perfora
