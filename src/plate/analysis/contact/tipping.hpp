#pragma once

#include "plate/system/system.hpp"

namespace perfora {

// The sum of the magnitudes of the nodal loads, with each moment as a force across the plate.
double size_of_loads(const PlateSystem& system, const Actions& actions);

// For a system in which no contact touches: throws NumericalError unless forces that only push, at
// its contacts, can balance the loads along every motion that its other supports leave free.
void require_standing(const PlateSystem& open, const Actions& actions,
                      const std::string& load_case);

}  // namespace perfora
