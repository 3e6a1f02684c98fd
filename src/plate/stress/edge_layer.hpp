// A free edge of a Mindlin plate has no twisting moment, but the metal a thickness behind it has.
// Where that moment is large the peak lies there, in a layer that may be far thinner than a cell.
#pragma once

#include "plate/stress/state.hpp"
#include "plate/stress/static_result.hpp"

namespace perfora {

// Its arguments must outlive it.
class EdgeLayers {
 public:
  EdgeLayers(const Plate& plate, const Sites& sites, const PlateState& state);

  // The moments at a site; on such an edge, without the twisting that stands for the metal behind.
  Triple moments_at(Index site) const;

  // Raises the peak on the edges of each label to that of the layer behind them.
  void raise_peaks(Criterion criterion, std::vector<Peak>& by_label) const;

 private:
  // The node where an edge ends. Its axes are the tangent, and the normal into the metal.
  struct Station {
    Index edge = 0;
    Index site = 0;
    double twisting = 0;  // D (1 − ν) n·dβ/ds
    Triple layer{};       // the moments at the edge that die away behind it
    Triple smooth{};      // and the rest of them
  };
  struct Stresses {
    Triple membrane{};
    Triple moment{};
  };

  bool has_layer(Index edge) const;
  double radius_of(Index edge) const;
  double hollow_of(Index edge) const;
  double twisting_at(Index edge) const;
  double along_edge(const Station& station, const std::function<double(const Station&)>& of) const;
  Triple inward_slope(const Station& station) const;
  double fading_at(Point p, const Station& station) const;
  std::optional<Stresses> stresses_at(Point p, const Station& station) const;
  Peak summit_behind(const Station& station, Criterion criterion) const;

  const Plate& plate_;
  const Mesh& mesh_;
  const Sites& sites_;
  const PlateState& state_;
  std::vector<Station> stations_;
  std::vector<Index> station_of_edge_;  // −1 for none; likewise
  std::vector<Index> station_of_site_;
};

}  // namespace perfora
