#include "plate/study/sizes/clamp_layers.hpp"

#include "plate/stress/state.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

// In widths of the layer. The moment is 0.5% low with the first, and 2% low with the second.
constexpr double wanted_size = 0.22;
constexpr double coarse_size = 0.5;
constexpr double tolerated_size = 0.3;

// The narrowest under any load case; endless without tension.
double layer_width(const Plate& plate, const Results& results, const Edge& edge) {
  const Section& section = plate.section_of(edge.left.cell);
  double tension = 0;
  for (const StaticResult& result : results.load_cases) {
    for (const int end : {0, 1}) {
      const Triple& stress = result.at_nodes[end == 0 ? edge.from : edge.to].stress[membrane];
      const double across = to_axes(stress, edge.tangent[end])[1];
      tension = std::max(tension, section.thickness * across);
    }
  }
  return tension > 0 ? std::sqrt(section.rigidity() / tension) : HUGE_VAL;
}

// A plate that runs on over a support or a stiffener is held level there, much as by a clamp.
std::vector<bool> clamping_edges(const Plate& plate) {
  std::vector<bool> clamps;
  for (const Edge& edge : plate.mesh().edges) {
    const Fixity fixity = plate.fixity(edge, 0, bending);
    clamps.push_back(fixity == Fixity::clamped || (!edge.is_outer() && fixity != Fixity::free));
  }
  for (const Beam& beam : plate.beams().all) {
    if (beam.edge >= 0) clamps[beam.edge] = true;
  }
  return clamps;
}

}  // namespace

LayerNeeds needs_of_clamps(const Plate& plate, const Results& results, double fineness) {
  constexpr double finest = 2e-4;  // of the plate's size, which keeps to some 100,000 more nodes
  const Mesh& mesh = plate.mesh();
  const double least_size = finest * box_around(mesh.nodes).diagonal();
  LayerNeeds needs;
  double worst = 0;
  Point worst_at;
  const std::vector<bool> clamps = clamping_edges(plate);
  for (std::size_t e = 0; e < clamps.size(); ++e) {
    if (!clamps[e]) continue;
    const Edge& edge = mesh.edges[e];
    const double width = layer_width(plate, results, edge);
    const double length = norm(mesh.chord(edge));
    if (length / width > worst) {
      worst = length / width;
      worst_at = mesh.nodes[edge.from];
    }
    const double size = std::max(wanted_size * width, least_size) / fineness;
    const auto n_points = static_cast<Index>(std::ceil(length / size));
    for (Index k = 0; n_points > 1 && k <= n_points; ++k)
      needs.sizes.push_back({mesh.nodes[edge.from] + 1.0 * k / n_points * mesh.chord(edge), size});
  }
  if (worst * fineness <= tolerated_size) needs.sizes.clear();
  if (worst <= coarse_size) return needs;
  needs.warning = {
      "coarse-mesh",
      fmt::format("at {}, tension confines the bending to a layer {:.2g} times as wide "
                  "as the elements, so the stress there is too low. Make them {:.0f} times finer.",
                  PlaceWords(mesh)(worst_at), 1 / worst, std::ceil(worst / wanted_size))};
  return needs;
}

}  // namespace perfora
