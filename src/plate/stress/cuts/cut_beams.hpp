// The forces through the stiffeners that a cut crosses.
#pragma once

#include "plate/stress/cuts/cut_forces.hpp"

namespace perfora {

// What their parts on the right put on those on the left, as a load on a node at `about`.
Triple through_beams(const SolvedPlate& solved, const Cut& cut, Field field, Point about);

}  // namespace perfora
