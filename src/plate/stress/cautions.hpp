// Where the theory ends.
#pragma once

#include "plate/stress/static_result.hpp"
#include "plate/system/plate.hpp"

namespace perfora {

// A deflection so large that the plate would carry load as a membrane too. The message has no
// remedy, since only a static run has one.
std::optional<Warning> large_deflection(const Plate& plate, const StaticResult& result);

// Of a plate that bends: Kirchhoff's theory where it is thick, a simply supported edge with a
// slight kink, a region that is held all over, and one that is thicker than it is wide.
std::vector<Warning> cautions_in_bending(const Plate& plate);

}  // namespace perfora
