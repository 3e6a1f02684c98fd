// What acts on a disc, or hangs along a line, as forces at points of integration.
#pragma once

#include "plate/stress/static_result.hpp"
#include "plate/system/loads/loading.hpp"

namespace perfora {

// The loads, the weights of masses and the reactions of supports, by cell. `reactions` has one for
// each of the model's supports.
std::multimap<Index, SampledLoad> sampled_loads(const Plate& plate, const Loading& loading,
                                                const std::vector<Resultant>& reactions);

}  // namespace perfora
