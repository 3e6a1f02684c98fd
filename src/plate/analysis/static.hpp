#pragma once

#include "plate/analysis/results.hpp"
#include "plate/system/plate.hpp"

namespace perfora {

// Solves the fields that are loaded, for every load case.
Results run_static(const Plate& plate, const Settings& settings);

}  // namespace perfora
