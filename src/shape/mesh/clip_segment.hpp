#pragma once

#include <algorithm>
#include <utility>

#include "core/point.hpp"

namespace perfora {

// The fractions between which the segment from a to b lies in a convex figure; if it misses, the
// first is the larger. depth(k, p) is how far p lies inside side k, to any scale.
template <class Depth>
std::pair<double, double> clip_segment(Point a, Point b, int n_sides, const Depth& depth) {
  double start = 0;
  double end = 1;
  for (int k = 0; k < n_sides; ++k) {
    const double depth_a = depth(k, a);
    const double depth_b = depth(k, b);
    if (depth_a < 0 && depth_b < 0) return {1, 0};
    if (depth_a < 0) start = std::max(start, depth_a / (depth_a - depth_b));
    if (depth_b < 0) end = std::min(end, depth_a / (depth_a - depth_b));
  }
  return {start, end};
}

}  // namespace perfora
