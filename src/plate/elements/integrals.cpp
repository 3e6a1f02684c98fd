#include "plate/elements/integrals.hpp"

#include "plate/elements/as_row.hpp"
#include "plate/elements/parent.hpp"

namespace perfora {
namespace {

void add_work(ElementVector& sum, const Interpolation& n, const Triple& force, double weight) {
  as_row(sum) += weight * force[0] * as_row(n[0]) + weight * force[1] * as_row(n[1]) +
                 weight * force[2] * as_row(n[2]);
}

void add_product(ElementMatrix& sum, const Interpolation& n, const Matrix3& s, double weight) {
  Interpolation forces{};  // s n
  for (int c = 0; c < 3; ++c) add_work(forces[c], n, s[c], weight);
  for (int i = 0; i < 12; ++i) add_work(sum[i], n, {forces[0][i], forces[1][i], forces[2][i]}, 1);
}

}  // namespace

ElementVector load_at(const Element& element, const ElementCell& cell, Natural at,
                      const Triple& force) {
  ElementVector sum{};
  add_work(sum, element.inside(cell, at), force, 1);
  return sum;
}

ElementVector area_load(const Element& element, const ElementCell& cell, const Intensity& load) {
  ElementVector sum{};
  integrate(cell, 3, [&](Natural at, const ShapeValues& shape, double area) {
    add_work(sum, element.inside(cell, at), load(shape.point), area);
  });
  return sum;
}

ElementVector side_load(const Element& element, const ElementCell& cell, int side,
                        const Intensity& load) {
  ElementVector sum{};
  for (const GaussPoint point : gauss_rule(4)) {
    add_work(sum, element.on_side(cell, side, point.at),
             load(cell.corner[side] + point.at * cell.side(side)),
             point.weight * norm(cell.side(side)));
  }
  return sum;
}

ElementMatrix area_product(const Element& element, const ElementCell& cell, const Matrix3& s) {
  ElementMatrix sum{};
  integrate(cell, 4, [&](Natural at, const ShapeValues&, double area) {
    add_product(sum, element.inside(cell, at), s, area);
  });
  return sum;
}

ElementMatrix side_product(const Element& element, const ElementCell& cell, int side,
                           const Matrix3& s) {
  ElementMatrix sum{};
  for (const GaussPoint point : gauss_rule(4)) {
    add_product(sum, element.on_side(cell, side, point.at), s,
                point.weight * norm(cell.side(side)));
  }
  return sum;
}

CornerValues corner_areas(const ElementCell& cell) {
  CornerValues share{};
  integrate(cell, 3, [&](Natural, const ShapeValues& shape, double area) {
    for (int k = 0; k < 4; ++k) share[k] += shape.value[k] * area;
  });
  return share;
}

// ∫ N dA = Σ f ⊗ x.
Triple mean_membrane_force(const ElementCell& cell, const std::array<Point, 4>& on_corners) {
  const double area = area_of(cell);
  Triple mean{};
  for (int k = 1; k < cell.n_corners; ++k) {
    const Point f = on_corners[k];
    const Point x = (cell.corner[k] - cell.corner[0]) / area;
    mean[0] += f.x * x.x;
    mean[1] += f.y * x.y;
    mean[2] += (f.x * x.y + f.y * x.x) / 2;
  }
  return mean;
}

}  // namespace perfora
