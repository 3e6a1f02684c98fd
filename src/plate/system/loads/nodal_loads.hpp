#pragma once

#include "plate/system/loads/loading.hpp"
#include "plate/system/terms/terms.hpp"

namespace perfora {

// The forces on a system's unknowns that do the same work as the loading, in the plate's axes.
std::vector<double> nodal_loads(const Terms& terms, const Loading& loading);

}  // namespace perfora
