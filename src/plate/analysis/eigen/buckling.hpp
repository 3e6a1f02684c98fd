#pragma once

#include "plate/analysis/results.hpp"
#include "plate/model/case.hpp"
#include "plate/system/plate.hpp"

namespace perfora {

// K φ = −λ Kg φ, for the lowest positive λ.
Results run_buckling(const Plate& plate, const ModeOptions& options, const Settings& settings);

}  // namespace perfora
