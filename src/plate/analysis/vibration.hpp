#pragma once

#include "plate/analysis/results.hpp"
#include "plate/model/case.hpp"
#include "plate/system/plate.hpp"

namespace perfora {

// K φ = ω² M φ; with a prestress, K + Kg in place of K.
Results run_modal(const Plate& plate, const ModeOptions& options, const Settings& settings);

}  // namespace perfora
