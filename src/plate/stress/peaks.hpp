#pragma once

#include "plate/stress/state.hpp"
#include "plate/stress/static_result.hpp"

namespace perfora {

// Fills in the values at the nodes, the peaks and the utilization. Throws NumericalError if a value
// is not a number.
void find_peaks(const Plate& plate, const Sites& sites, const PlateState& state,
                StaticResult& result);

}  // namespace perfora
