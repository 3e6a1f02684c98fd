// The parent square and triangle: linear shape functions and Gauss rules.
#pragma once

#include <span>

#include "plate/elements/element.hpp"

namespace perfora {

struct GaussPoint {
  double at;  // in [0, 1]
  double weight;
};

// With 3 or 4 points; exact to degree 5 or 7.
std::span<const GaussPoint> gauss_rule(int n_points);

// The linear or bilinear functions at one place.
struct ShapeValues {
  CornerValues value{};
  std::array<Point, 4> gradient;
  Point point;
  double jacobian = 0;
};

CornerValues shape_functions(int n_corners, Natural at);
ShapeValues shape_at(const ElementCell& cell, Natural at);

Natural natural_on_side(int n_corners, int side, double fraction);
Natural natural_center(int n_corners);
Natural natural_of(const ElementCell& cell, Point p);

double area_of(const ElementCell& cell);
Point center_of(const ElementCell& cell);

Point mean_gradient(const ElementCell& cell, const CornerValues& values);

// The displacement, at `offset` from a point, that a free strain's gradient gives a free plate.
inline Point free_warping(Point gradient, Point offset) {
  return dot(gradient, offset) * offset - dot(offset, offset) / 2 * gradient;
}

// Calls visit(natural, shape values, area) at each point of an n × n rule. A triangle is a square
// with one side collapsed.
template <class Visit>
void integrate(const ElementCell& cell, int n_points, const Visit& visit) {
  for (const GaussPoint across : gauss_rule(n_points)) {
    const double width = cell.n_corners == 4 ? 1 : 1 - across.at;
    for (const GaussPoint along : gauss_rule(n_points)) {
      const Natural at{along.at * width, across.at};
      const ShapeValues shape = shape_at(cell, at);
      visit(at, shape, along.weight * across.weight * width * shape.jacobian);
    }
  }
}

}  // namespace perfora
