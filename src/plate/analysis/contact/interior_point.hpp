#pragma once

#include "plate/system/system.hpp"

namespace perfora {

// A typical gap and a typical force. Either may be a hundred times out.
struct ContactScales {
  double gap = 0;
  double force = 0;
};

// Finds which contacts touch, for a system in which none does. `pins` hold the motions that are
// free and change no gap, such as a spin about one pin.
void interior_point(const PlateSystem& open, const Actions& actions,
                    const PerField<std::vector<Hold>>& pins, ContactScales scales,
                    const Settings& settings, Touching& touching);

}  // namespace perfora
