// The metal that a geometry leaves, as exact borders between zones.
#pragma once

#include <array>

#include "shape/geometry/parts.hpp"

namespace perfora {

constexpr Index no_metal = -1;

struct Border {
  Curve curve;
  Index from = 0;  // vertices
  Index to = 0;
  Index left = 0;  // zones; there is always metal on the left
  Index right = no_metal;
  Index label = -1;  // where there is metal on both sides, only a line has one
};

// A stretch of a line that lies over a hole.
struct Crossing {
  Curve curve;
  Index label = 0;
  std::array<bool, 2> ends_at_cut{};  // of the clip, at each end
};

struct Domain {
  std::vector<Point> vertices;
  std::vector<Border> borders;
  std::vector<Crossing> crossings;
  std::vector<Point> inner_points;  // to become nodes, off the borders
  Parts parts;
  Box box;
  double area = 0;
  double gross_area = 0;  // with the holes
  std::vector<Warning> warnings;
};

// Answers questions about places in a domain, which must outlive it.
class BorderSearch {
 public:
  explicit BorderSearch(const Domain& domain);

  BoxTree::Found nearest(Point p) const;  // the border, and the distance to it
  std::vector<Index> meeting(const Box& box) const { return tree_.meeting(box); }
  Index zone_at(Point p) const;

 private:
  const Domain& domain_;
  BoxTree tree_;
};

// Cuts the borders at `marks`, and adds as new borders those parts of `seams` that lie in the
// metal.
void cut_borders(Domain& domain, const std::vector<Curve>& seams, std::span<const Point> marks);

}  // namespace perfora
