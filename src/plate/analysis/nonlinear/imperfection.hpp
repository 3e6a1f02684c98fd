#pragma once

#include "plate/model/case.hpp"
#include "plate/system/plate.hpp"

namespace perfora {

// The bending unknowns of the plate's shape at rest; empty for a flat plate. A buckling mode is
// that of the load case's own loads.
std::vector<double> imperfection_of(const Plate& plate, const LargeDeflection& options,
                                    Index load_case, const Settings& settings);

}  // namespace perfora
