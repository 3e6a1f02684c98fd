// Which peaks of stress depend on the mesh.
#pragma once

#include "plate/stress/static_result.hpp"
#include "plate/stress/trust/joints.hpp"

namespace perfora {

// Marks as singular each peak that is at one of the joints, or that the stress at one of them would
// pass on a finer mesh. Where that is so of the highest stress, it notes the cause. A result of a
// whole plate may bring a cause from its tiles, each of which has been marked in this way.
void mark_singular_peaks(const Plate& plate, const std::vector<Joint>& joints,
                         StaticResult& result);

// For a result that has been marked; nothing if its highest stress can be trusted.
std::optional<Warning> singular_peak(const Mesh& mesh, const StaticResult& result);

}  // namespace perfora
