// Boxes with sides along the axes, and a tree that finds the ones near a place.
#pragma once

#include <algorithm>
#include <vector>

#include "core/point.hpp"
#include "core/types.hpp"

namespace perfora {

struct Box {
  Point low{HUGE_VAL, HUGE_VAL};  // empty until something is added
  Point high{-HUGE_VAL, -HUGE_VAL};

  void add(Point p) { add(Box{p, p}); }
  void add(const Box& other) {
    low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
    high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
  }
  Point center() const { return between(low, high, 0.5); }
  double diagonal() const { return distance(low, high); }
  Box grown(double by) const { return {low - Point{by, by}, high + Point{by, by}}; }
  bool meets(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
  double distance_to(Point p) const {
    return norm(
        {std::max({low.x - p.x, 0.0, p.x - high.x}), std::max({low.y - p.y, 0.0, p.y - high.y})});
  }
};

Box box_around(std::span<const Point> points);

class BoxTree {
 public:
  BoxTree() = default;
  // `floors`, if given, holds for each item the least that its cost can be: see cheapest().
  explicit BoxTree(const std::vector<Box>& boxes, In floors = {});

  // The items whose boxes meet `box`, ascending.
  std::vector<Index> meeting(const Box& box) const;

  struct Found {
    Index item = -1;
    double cost = HUGE_VAL;
  };

  // The item of least cost(item), if that is below `ceiling`. No item may cost less than its floor
  // plus `slope` times the distance from p to its box.
  template <class Cost>
  Found cheapest(Point p, const Cost& cost, double slope = 1, double ceiling = HUGE_VAL) const {
    Found best{-1, ceiling};
    if (!nodes_.empty()) search(0, p, cost, slope, best);
    return best;
  }

 private:
  // A branch's first child follows it.
  struct Node {
    Box box;
    double floor = 0;
    Index item = -1;  // of a leaf
    Index second_child = -1;
  };

  Node build(std::span<Node> leaves);

  template <class Cost>
  void search(Index at, Point p, const Cost& cost, double slope, Found& best) const {
    const Node& node = nodes_[at];
    if (node.item >= 0) {
      if (const double value = cost(node.item); value < best.cost) best = {node.item, value};
      return;
    }
    const auto with_bound = [&](Index child) {
      return Found{child, nodes_[child].floor + slope * nodes_[child].box.distance_to(p)};
    };
    Found near = with_bound(at + 1);
    Found far = with_bound(node.second_child);
    if (far.cost < near.cost) std::swap(near, far);
    if (near.cost < best.cost) search(near.item, p, cost, slope, best);
    if (far.cost < best.cost) search(far.item, p, cost, slope, best);
  }

  std::vector<Node> nodes_;
};

// The tree of box_of(item) for each of `items`.
template <class Items, class BoxOf>
BoxTree box_tree_of(const Items& items, BoxOf box_of) {
  std::vector<Box> boxes;
  boxes.reserve(items.size());
  for (const auto& item : items) boxes.push_back(box_of(item));
  return BoxTree(boxes);
}

}  // namespace perfora
