#pragma once

#include "plate/analysis/results.hpp"
#include "plate/model/case.hpp"
#include "plate/system/plate.hpp"

namespace perfora {

// K φ = ω² M φ; with a prestress, K + Kg in place of K.
Results run_modal(const Plate& plate, const ModeOptions& options, const Settings& settings);

// The frequencies about the state into which a load case deflects the plate.
Results run_deflected_modal(const Plate& plate, const ModeOptions& options,
                            const LargeDeflection& shape, const Settings& settings);

}  // namespace perfora
