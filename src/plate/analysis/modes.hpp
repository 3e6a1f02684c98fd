// Natural frequencies and buckling factors.
#pragma once

#include "plate/analysis/results.hpp"
#include "plate/model/case.hpp"
#include "plate/system/system.hpp"

namespace perfora {

// K φ = ω² M φ; with a prestress, K + Kg in place of K.
Results run_modal(const Plate& plate, const ModeOptions& options, const Settings& settings);

// K φ = −λ Kg φ, for the lowest positive λ.
Results run_buckling(const Plate& plate, const ModeOptions& options, const Settings& settings);

// Solves for the membrane forces of a load case, and gives each cell's. Compression that is
// mere rounding is left out.
std::vector<Triple> prestress_of(const Plate& plate, Index load_case, const Settings& settings,
                                 Results& results);

}  // namespace perfora
