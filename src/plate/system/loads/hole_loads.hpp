// The two loads that depend on a hole as a whole.
#pragma once

#include "plate/system/loads/loading.hpp"

namespace perfora {

// The pressure on the holes' own area, spread along their edges in the given zones.
EdgeLoad plug_load(const Plate& plate, const Load& pressure, const std::vector<bool>& zones);

// Pins that press on the round holes with those edges, each with a cosine over half its hole.
EdgeLoad bearing_load(const Plate& plate, const Load& force, const std::vector<Index>& edges);

}  // namespace perfora
