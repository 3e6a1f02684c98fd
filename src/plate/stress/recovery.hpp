// From displacements to stresses.
#pragma once

#include "plate/stress/state.hpp"
#include "plate/system/loads/loading.hpp"
#include "plate/system/supports/supports.hpp"

namespace perfora {

// The nodes of lines inside the metal that are supported or loaded, with the lines' directions.
std::map<Index, Point> inner_lines_of(const Mesh& mesh, const FieldSupports& supports,
                                      const Loading& loading);

// Gives each site the mean of its cells' own stresses; on those lines, that of the higher side.
void average_stresses(const Plate& plate, const Sites& sites, Field field,
                      const FieldSupports& supports, const Loading& loading, PlateState& state);

// Replaces those means on free edges and on curves, where the strain along the edge does better.
void fit_edge_stresses(const Plate& plate, const Sites& sites, Field field,
                       const FieldSupports& supports, const Loading& loading, PlateState& state);

// From the moments, once those are final.
void find_shear_forces(const Plate& plate, const Sites& sites, PlateState& state);

// Each cell's mean membrane stress, times its thickness.
std::vector<Triple> membrane_forces(const Plate& plate, const Loading& loading, In displacements);

}  // namespace perfora
