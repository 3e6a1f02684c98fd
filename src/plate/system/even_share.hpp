// A force and a moment shared among weighted points, as a rigid plate shares them among equal
// bolts: the force evenly, and the moment in proportion to the distance from the centroid.
#pragma once

#include <vector>

#include "plate/elements/element.hpp"

namespace perfora {

struct WeightedPoint {
  Point at;
  double weight = 0;
};

class EvenShare {
 public:
  explicit EvenShare(const std::vector<WeightedPoint>& points);

  Point center() const { return center_; }

  // The force for a unit of weight at p. The moment is about the centre.
  Triple at(Point p, const Triple& force, const Triple& moment) const;

  // What is left of a moment: points on one line can take none about it, and one point none at all.
  Triple left_over(const Triple& moment) const;

 private:
  double weight_ = 0;
  Point center_;
  std::array<Point, 2> axes_;       // principal
  std::array<double, 2> spread_{};  // Σ weight · distance², along each; 0 if it is only rounding
};

}  // namespace perfora
