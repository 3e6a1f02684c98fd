// Which peaks of stress depend on the mesh.
#pragma once

#include "plate/stress/static_result.hpp"
#include "plate/stress/trust/joints.hpp"

namespace perfora {

// Marks as singular each peak that is at one of the joints, or that the stress at one of them would
// pass on a finer mesh. Gives the warning where that is so of the plate's highest stress.
std::optional<Warning> mark_singular_peaks(const Plate& plate, const std::vector<Joint>& joints,
                                           StaticResult& result);

}  // namespace perfora
