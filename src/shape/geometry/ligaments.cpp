#include "shape/geometry/ligaments.hpp"

#include <array>

namespace perfora {
namespace {

double edge_distance(const Shape& shape, Point p) {
  return distance(shape.nearest_edge_point(p), p);
}

// The nearest hole in each twelfth of the compass, up to four times as far off as the nearest one.
std::vector<Index> candidates(const std::vector<Hole>& holes, const BoxTree& tree, Index i) {
  const Shape& shape = holes[i].shape;
  const auto distance_to = [&](Index j) {
    return j == i ? HUGE_VAL : edge_distance(holes[j].shape, shape.center);
  };
  const double reach = 4 * tree.cheapest(shape.center, distance_to).cost;
  std::array<BoxTree::Found, 12> nearest;
  for (const Index j : tree.meeting(shape.box().grown(reach))) {
    const Point offset = holes[j].shape.center - shape.center;
    BoxTree::Found& best = nearest[std::lround(12 + std::atan2(offset.y, offset.x) * 6 / pi) % 12];
    if (const double cost = distance_to(j); cost < best.cost) best = {j, cost};
  }
  std::vector<Index> found;
  for (const BoxTree::Found& best : nearest) {
    if (best.item >= 0) found.push_back(best.item);
  }
  return found;
}

}  // namespace

std::vector<Ligament> find_ligaments(const std::vector<Hole>& holes, double tolerance) {
  const BoxTree tree = box_tree_of(holes, [](const Hole& hole) { return hole.shape.box(); });
  std::vector<std::pair<Index, Index>> pairs;
  for (Index i = 0; i < count_of(holes); ++i) {
    for (const Index j : candidates(holes, tree, i)) pairs.emplace_back(std::minmax(i, j));
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());

  std::vector<Ligament> ligaments;
  for (const std::pair<Index, Index>& pair : pairs) {
    const Hole& first = holes[pair.first];
    const Hole& second = holes[pair.second];
    const std::optional<Curve> line = edge_link(first.shape, second.shape, tolerance);
    if (!line) continue;
    const Point middle = line->at(0.5);
    const auto third_distance = [&](Index k) {
      if (k == pair.first || k == pair.second) return HUGE_VAL;
      return holes[k].shape.contains(middle) ? 0 : edge_distance(holes[k].shape, middle);
    };
    if (tree.cheapest(middle, third_distance, 1, 1.1 * distance(middle, line->to)).item < 0) {
      ligaments.push_back({first.name, second.name, *line});
    }
  }
  return ligaments;
}

}  // namespace perfora
