#pragma once

#include "plate/stress/edge_layer.hpp"
#include "plate/stress/state.hpp"
#include "plate/stress/static_result.hpp"

namespace perfora {

// One equivalent stress over a plate. Several are read at once, on different threads.
struct Gauge {
  std::function<FaceStress(Index site)> at_site;
  std::function<void(std::vector<Peak>& by_label)> raise_to_layers;  // those behind the edges
};

// Fills in the peaks of each of the three stresses, those of the holes, and the utilization.
void find_stress_peaks(const Plate& plate, const Sites& sites,
                       const std::function<Gauge(Criterion)>& gauge_of, StaticResult& result);

// From its stresses and moments.
void set_equivalents(PointValues& values, double thickness);

PointValues values_at_site(const Plate& plate, const Sites& sites, const PlateState& state,
                           Index site);

// Fills in the values at the nodes and the largest displacements. Throws NumericalError if a value
// is not a number.
void fill_nodes(const Plate& plate, const Sites& sites, const PlateState& state,
                StaticResult& result);

// Does both.
void find_peaks(const Plate& plate, const Sites& sites, const PlateState& state,
                StaticResult& result);

// Takes those peaks of the plate and its stiffeners that are higher in `other`, which is of another
// frequency or another tile.
void raise_peaks(StaticResult& highest, const StaticResult& other);

// Just the highest on any edge, or in the layer behind one.
Peak peak_on_edges(const Plate& plate, const Sites& sites, const PlateState& state,
                   const EdgeLayers& layers, Criterion criterion);

// The same from a state that is known on the edges alone; nothing if a layer may have a higher one.
std::optional<Peak> peak_from_edges_alone(const Plate& plate, const Sites& sites,
                                          const PlateState& state, const EdgeLayers& layers,
                                          Criterion criterion);

}  // namespace perfora
