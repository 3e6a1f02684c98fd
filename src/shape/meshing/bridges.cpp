#include "shape/meshing/bridges.hpp"

#include <set>

namespace perfora {
namespace {

// Four beams find a clamped span's first mode, or its buckling load, to within 1%.
constexpr int fewest_in_bridge = 4;
constexpr double most_bridge_turn = 2 * pi / 128;  // of each, as on a curved outline

// Where crossings end: on a node of the metal's edge, or over a hole.
struct Landing {
  Point at;
  Index node = -1;
  bool carried = false;  // by the metal, or by a support on the clip's cut
  int n_crossings = 0;
};

class BridgeBuilder {
 public:
  BridgeBuilder(Mesh& mesh, const std::vector<Crossing>& crossings)
      : mesh_(mesh), crossings_(crossings) {
    const double tolerance = 4 * tolerance_in(box_around(mesh.nodes));
    const BoxTree edge_starts = box_tree_of(mesh.edges, [&](const Edge& edge) {
      return Box{mesh.nodes[edge.from], mesh.nodes[edge.from]}.grown(tolerance);
    });
    std::map<std::pair<double, double>, Index> numbers;  // crossings that meet share their point
    for (const Crossing& crossing : crossings) {
      std::array<Index, 2>& ends = ends_.emplace_back();
      for (const int end : {0, 1}) {
        const Point p = end == 0 ? crossing.curve.from : crossing.curve.to;
        const auto [entry, is_new] = numbers.try_emplace({p.x, p.y}, count_of(landings_));
        if (is_new) {
          const std::vector<Index> edges = edge_starts.meeting({p, p});
          landings_.push_back({p, edges.empty() ? -1 : mesh.edges[edges[0]].from,
                               !edges.empty() || crossing.ends_at_cut[end]});
        }
        ends[end] = entry->second;
        ++landings_[ends[end]].n_crossings;
      }
    }
  }

  void build() {
    std::set<Index> standing;
    for (Index k = 0; k < count_of(crossings_); ++k) standing.insert(k);
    std::size_t n_dropped = 1;
    while (n_dropped > 0)
      n_dropped = std::erase_if(standing, [&](Index k) { return drop_if_loose(k); });
    for (const Index k : standing) divide(k);
  }

 private:
  bool drop_if_loose(Index k) {
    const auto is_loose = [&](Index end) {
      return !landings_[end].carried && landings_[end].n_crossings == 1;
    };
    if (std::ranges::none_of(ends_[k], is_loose)) return false;
    for (const Index end : ends_[k]) --landings_[end].n_crossings;
    return true;
  }

  Index add_node(Point p) {
    mesh_.nodes.push_back(p);
    return count_of(mesh_.nodes) - 1;
  }

  Index node_of(Landing& landing) {
    if (landing.node < 0) landing.node = add_node(landing.at);
    return landing.node;
  }

  void divide(Index k) {
    const Curve& curve = crossings_[k].curve;
    const double turn = std::abs(angle_between(curve.tangent(0), curve.tangent(1)));
    const int n = std::max(fewest_in_bridge, static_cast<int>(turn / most_bridge_turn));
    Index from = node_of(landings_[ends_[k][0]]);
    for (int step = 1; step <= n; ++step) {
      const Index to =
          step == n ? node_of(landings_[ends_[k][1]]) : add_node(curve.at(1.0 * step / n));
      mesh_.bridges.push_back({from, to, crossings_[k].label});
      from = to;
    }
  }

  Mesh& mesh_;
  const std::vector<Crossing>& crossings_;
  std::vector<std::array<Index, 2>> ends_;  // the landings of each crossing
  std::vector<Landing> landings_;
};

}  // namespace

void add_bridges(Mesh& mesh, const std::vector<Crossing>& crossings) {
  if (!crossings.empty()) BridgeBuilder(mesh, crossings).build();
}

}  // namespace perfora
