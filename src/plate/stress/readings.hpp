// The figures that are read off a solved plate: probes, peaks, and stresses across lines.
#pragma once

#include "plate/stress/state.hpp"
#include "plate/stress/static_result.hpp"

namespace perfora {

// The plate and the sites must outlive it.
class Readings {
 public:
  // Throws InputError if a probe or a section is off the metal.
  Readings(const Plate& plate, const Sites& sites);

  void read(const PlateState& state, StaticResult& result) const;

 private:
  // The share that each site has in a mean.
  using Weights = std::vector<std::pair<Index, double>>;

  Weights weights_along(Point from, Point to) const;
  LineStress line_stress(const PlateState& state, const Weights& weights) const;
  PointValues values_at(const PlateState& state, const Spot& spot) const;

  const Plate& plate_;
  const Sites& sites_;
  std::vector<Spot> probes_;
  std::vector<Weights> sections_;
};

// Fills in the values at the nodes, the peaks and the utilization.
void find_peaks(const Plate& plate, const Sites& sites, const PlateState& state,
                StaticResult& result);

}  // namespace perfora
