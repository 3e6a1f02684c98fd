#include "shape/geometry/box_tree.hpp"

namespace perfora {

Box box_around(std::span<const Point> points) {
  Box box;
  for (const Point p : points) box.add(p);
  return box;
}

BoxTree::BoxTree(const std::vector<Box>& boxes, In floors) {
  std::vector<Node> leaves;
  leaves.reserve(boxes.size());
  for (Index i = 0; i < count_of(boxes); ++i) {
    leaves.push_back({boxes[i], floors.empty() ? 0 : floors[i], i});
  }
  nodes_.reserve(2 * leaves.size());
  if (!leaves.empty()) build(leaves);
}

BoxTree::Node BoxTree::build(std::span<Node> leaves) {
  const std::size_t at = nodes_.size();
  nodes_.push_back(leaves.front());
  if (leaves.size() == 1) return nodes_[at];

  Box corners;
  for (const Node& leaf : leaves) corners.add(leaf.box.low);
  const Point extent = corners.high - corners.low;
  const auto along = extent.x > extent.y ? &Point::x : &Point::y;
  const std::size_t half = leaves.size() / 2;
  std::ranges::nth_element(leaves, leaves.begin() + half, {},
                           [&](const Node& leaf) { return leaf.box.low.*along; });

  Node branch = build(leaves.first(half));
  branch.item = -1;
  branch.second_child = count_of(nodes_);
  const Node second = build(leaves.subspan(half));
  branch.box.add(second.box);
  branch.floor = std::min(branch.floor, second.floor);
  return nodes_[at] = branch;
}

std::vector<Index> BoxTree::meeting(const Box& box) const {
  std::vector<Index> items;
  const auto visit = [&](const auto& self, Index at) -> void {
    const Node& node = nodes_[at];
    if (!node.box.meets(box)) return;
    if (node.item >= 0) return items.push_back(node.item);
    self(self, at + 1);
    self(self, node.second_child);
  };
  if (!nodes_.empty()) visit(visit, 0);
  std::ranges::sort(items);
  return items;
}

}  // namespace perfora
