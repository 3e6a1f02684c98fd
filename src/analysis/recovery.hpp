// From displacements to stresses.
#pragma once

#include "analysis/loading.hpp"
#include "analysis/state.hpp"
#include "analysis/supports.hpp"

namespace perfora {

// Gives each site the mean of its cells' own stresses; in bending, the shear forces too.
void average_stresses(const Plate& plate, const Sites& sites, Field field, const Loading& loading,
                      PlateState& state);

// Replaces those means on free edges and on curves, where the strain along the edge does better.
void fit_edge_stresses(const Plate& plate, const Sites& sites, Field field,
                       const FieldSupports& supports, const Loading& loading, PlateState& state);

// Each cell's mean membrane stress, times its thickness.
std::vector<Triple> membrane_forces(const Plate& plate, const Loading& loading, In displacements);

}  // namespace perfora
