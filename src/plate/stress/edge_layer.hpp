// A free edge of a Mindlin plate has no twisting moment, but the metal a thickness behind it has.
// Where that moment is large the peak lies there, in a layer that may be far thinner than a cell.
#pragma once

#include "plate/stress/state.hpp"
#include "plate/stress/static_result.hpp"

namespace perfora {

// For each edge, whether nothing resists its rotations. It may rest on a spring of w.
std::vector<bool> edges_free_to_twist(const Plate& plate);

// Its arguments must outlive it.
class EdgeLayers {
 public:
  // A plate that does not bend has none, unless the state is one of a sum that `may_bend`.
  EdgeLayers(const Plate& plate, const Sites& sites, const PlateState& state,
             bool may_bend = false);

  // The moments at a site; on such an edge, without the twisting that stands for the metal behind.
  Triple moments_at(Index site) const;

  // Raises the peak on the edges of each label to that of the layer behind them.
  void raise_peaks(Criterion criterion, std::vector<Peak>& by_label) const;

  // That search in its parts, for a sum of states. They number the stations along the edges alike,
  // and their stresses there add.
  struct Stresses {
    Triple membrane{};
    Triple moment{};
  };
  static constexpr int depth_steps = 24;
  template <class Value>
  using ByDepth = std::function<std::optional<Value>(int step)>;  // nothing outside the section
  struct Measure {
    std::function<double(Index station, double thickness)> of_smooth;
    std::function<ByDepth<FaceStress>(Index station, double thickness)> behind;
  };
  Index n_stations() const { return count_of(stations_); }
  Index site_at(Index station) const { return stations_[station].site; }
  double thickness_at(Index station) const {
    return plate_.section_of(mesh_.edges[stations_[station].edge].left.cell).thickness;
  }
  Stresses smooth_at(Index station) const;
  ByDepth<Stresses> behind(Index number) const;
  void raise_peaks(const Measure& measure, std::vector<Peak>& by_label) const;

 private:
  // The node where an edge ends. Its axes are the tangent, and the normal into the metal.
  struct Station {
    Index edge = 0;
    Index site = 0;
    bool is_by_support = false;  // only the mesh's own stress counts behind it
    double twisting = 0;         // D (1 − ν) n·dβ/ds
    Triple layer{};              // the moments at the edge that die away behind it
    Triple smooth{};             // and the rest of them
  };

  bool has_layer(Index edge) const;
  double radius_of(Index edge) const;
  double hollow_of(Index edge) const;
  double twisting_at(Index edge) const;
  double along_edge(const Station& station, const std::function<double(const Station&)>& of) const;
  Triple inward_slope(const Station& station) const;
  double fading_at(Point p, const Station& station) const;
  std::optional<Stresses> stresses_at(Point p, const Station& station) const;
  bool is_past_middle(const Station& station, double depth) const;
  Point point_behind(const Station& station, double depth) const;
  Peak summit_behind(const Station& station, const ByDepth<FaceStress>& face_at) const;

  const Plate& plate_;
  const Mesh& mesh_;
  const Sites& sites_;
  const PlateState& state_;
  std::vector<Station> stations_;
  std::vector<Index> station_of_edge_;  // −1 for none; likewise
  std::vector<Index> station_of_site_;
};

}  // namespace perfora
