#include "plate/elements/parent.hpp"

namespace perfora {
namespace {

// ∂N/∂ξ and ∂N/∂η of each corner, as x and y.
std::array<Point, 4> parent_gradients(int n_corners, Natural at) {
  if (n_corners == 3) return {{{-1, -1}, {1, 0}, {0, 1}, {0, 0}}};
  return {{{at.eta - 1, at.xi - 1}, {1 - at.eta, -at.xi}, {at.eta, at.xi}, {-at.eta, 1 - at.xi}}};
}

}  // namespace

std::span<const GaussPoint> gauss_rule(int n_points) {
  static constexpr std::array<GaussPoint, 3> three = {
      {{0.11270166537925831, 5.0 / 18}, {0.5, 8.0 / 18}, {0.88729833462074169, 5.0 / 18}}};
  static constexpr std::array<GaussPoint, 4> four = {{{0.06943184420297371, 0.17392742256872693},
                                                      {0.33000947820757187, 0.32607257743127307},
                                                      {0.66999052179242813, 0.32607257743127307},
                                                      {0.93056815579702629, 0.17392742256872693}}};
  if (n_points == 3) return three;
  return four;
}

CornerValues shape_functions(int n_corners, Natural at) {
  const auto [xi, eta] = at;
  if (n_corners == 3) return {1 - xi - eta, xi, eta, 0};
  return {(1 - xi) * (1 - eta), xi * (1 - eta), xi * eta, (1 - xi) * eta};
}

ShapeValues shape_at(const ElementCell& cell, Natural at) {
  ShapeValues shape{shape_functions(cell.n_corners, at), parent_gradients(cell.n_corners, at)};
  Point along_xi;
  Point along_eta;
  for (int k = 1; k < cell.n_corners; ++k) {
    const Point offset = cell.corner[k] - cell.corner[0];
    shape.point += shape.value[k] * offset;
    along_xi += shape.gradient[k].x * offset;
    along_eta += shape.gradient[k].y * offset;
  }
  shape.point += cell.corner[0];
  shape.jacobian = cross(along_xi, along_eta);
  for (Point& gradient : shape.gradient) {
    gradient = 1 / shape.jacobian * left_of(gradient.y * along_xi - gradient.x * along_eta);
  }
  return shape;
}

Natural natural_on_side(int n_corners, int side, double fraction) {
  constexpr std::array<Point, 5> square = {{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
  constexpr std::array<Point, 5> triangle = {{{0, 0}, {1, 0}, {0, 1}, {0, 0}}};
  const std::array<Point, 5>& corners = n_corners == 4 ? square : triangle;
  const Point at = between(corners[side], corners[side + 1], fraction);
  return {at.x, at.y};
}

Natural natural_center(int n_corners) {
  return n_corners == 4 ? Natural{0.5, 0.5} : Natural{1.0 / 3, 1.0 / 3};
}

// Newton's method. ξ and η are themselves sums of shape functions, which gives their gradients.
Natural natural_of(const ElementCell& cell, Point p) {
  Natural at = natural_center(cell.n_corners);
  for (int step = 0; step < 20; ++step) {
    const ShapeValues shape = shape_at(cell, at);
    if (shape.jacobian < 1e-9 * area_of(cell)) break;  // at a flat corner
    const Natural before = at;
    for (int k = 1; k < cell.n_corners; ++k) {
      const Natural corner = natural_on_side(cell.n_corners, k, 0);
      at.xi += corner.xi * dot(shape.gradient[k], p - shape.point);
      at.eta += corner.eta * dot(shape.gradient[k], p - shape.point);
    }
    if (std::abs(at.xi - before.xi) + std::abs(at.eta - before.eta) < 1e-14) break;
  }
  return at;
}

double area_of(const ElementCell& cell) {
  return cross(cell.corner[2] - cell.corner[0], cell.corner[3 % cell.n_corners] - cell.corner[1]) /
         2;
}

Point center_of(const ElementCell& cell) {
  Point sum;
  for (int k = 0; k < cell.n_corners; ++k) sum += cell.corner[k];
  return sum / cell.n_corners;
}

Point mean_gradient(const ElementCell& cell, const CornerValues& values) {
  const ShapeValues shape = shape_at(cell, natural_center(cell.n_corners));
  Point gradient;
  for (int k = 1; k < cell.n_corners; ++k) gradient += (values[k] - values[0]) * shape.gradient[k];
  return gradient;
}

}  // namespace perfora
