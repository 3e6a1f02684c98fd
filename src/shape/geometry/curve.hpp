#pragma once

#include <optional>
#include <vector>

#include "shape/geometry/box_tree.hpp"

namespace perfora {

// The points center + a cos θ + b sin θ, where the semi-axes a and b are at right angles.
struct Arc {
  Point center;
  Point a;
  Point b;
  double first_angle = 0;
  double last_angle = 0;  // at most a quarter turn from the first, either way

  // p in axes where the ellipse is the unit circle.
  Point normalized(Point p) const {
    return {dot(p - center, a) / dot(a, a), dot(p - center, b) / dot(b, b)};
  }
};

// A straight line, or an arc of an ellipse. The parameter s runs from 0 to 1.
struct Curve {
  Point from;
  Point to;
  std::optional<Arc> arc;

  Point at(double s) const;
  Point velocity(double s) const;
  Point tangent(double s) const { return unit(velocity(s)); }
  double curvature(double s) const;  // positive where it bends to the left

  // From s0 to s1; part(1, 0) is the curve reversed.
  Curve part(double s0, double s1) const;

  Box box() const;
  double nearest(Point p) const;  // the s of the point nearest to p
  double distance_to(Point p) const { return distance(at(nearest(p)), p); }

  // The signed area, and the angle, that a ray from p sweeps as it follows the curve.
  double swept_area(Point p) const;
  double swept_angle(Point p) const;
};

Curve curve_of(const Arc& arc);

// The s at which `curve` crosses or touches `other`; where they run together, at the other's ends.
std::vector<double> meetings(const Curve& curve, const Curve& other, double tolerance);

// The shortest straight line from one curve to another, which it does not cross.
Curve shortest_link(const Curve& first, const Curve& second);

}  // namespace perfora
