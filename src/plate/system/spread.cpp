#include "plate/system/spread.hpp"

#include "plate/elements/parent.hpp"

namespace perfora {
namespace {

constexpr int n_spread_points = 4;  // along a side: exact for the square of a cubic

}  // namespace

Spread::Spread(const Plate& plate, const Place& place, Wanted wanted) : plate_(plate) {
  if (place.at) {
    points_.push_back(plate.places().spot(place.key + ".at", *place.at));
  } else {
    selection_ = plate.places().select(place, wanted);
    for (const Index node : selection_.nodes)
      points_.push_back({plate.mesh().nodes[node], plate.cells_at().of(node)[0]});
  }
  const std::array has = {!points_.empty(), !selection_.edges.empty(), !selection_.zones.empty()};
  if (std::ranges::count(has, true) > 1) {
    throw InputError(
        "{}.on: one total cannot be spread evenly over points, edges and areas together. Give "
        "each kind an item of its own.",
        place.key);
  }
  for_each_cell([&](Index, std::span<const CellSample> samples) {
    for (const CellSample& sample : samples) extent_ += sample.weight;
  });
}

void Spread::for_each_cell(const Visitor& visit) const {
  const Mesh& mesh = plate_.mesh();
  std::vector<CellSample> samples;
  for (const Spot& spot : points_) {
    samples = {{natural_of(plate_.element_cell(spot.cell), spot.point), 1}};
    visit(spot.cell, samples);
  }
  for (const Index e : selection_.edges) {
    const Side side = mesh.edges[e].left;
    samples.clear();
    for (const GaussPoint point : gauss_rule(n_spread_points)) {
      samples.push_back({natural_on_side(mesh.cells[side.cell].size(), side.number, point.at),
                         point.weight * norm(mesh.chord(mesh.edges[e]))});
    }
    visit(side.cell, samples);
  }
  if (selection_.zones.empty()) return;
  for (Index c = 0; c < count_of(mesh.cells); ++c) {
    if (!selection_.zones[mesh.cells[c].zone]) continue;
    samples.clear();
    integrate(plate_.element_cell(c), n_spread_points,
              [&](Natural at, const ShapeValues&, double area) {
                samples.push_back({at, area});
              });
    visit(c, samples);
  }
}

}  // namespace perfora
