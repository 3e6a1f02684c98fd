// The plate element, Mindlin or Kirchhoff. Each side is a Timoshenko beam, so nothing locks.
//
// Write β = (ry, −rx). A side from i to j has length L, tangent s and βs = β·s. With
// δ = 1/(1 + 12 D c/L²) and g = (w_j − w_i)/L + (βs_i + βs_j)/2,
//
//   w = Σ N w + Σ B L [(βs_j − βs_i)/2 − δ g Z]      β = Σ N β − Σ 6 B δ g s
//
// over corners and sides, where on its own side B = ξ (1 − ξ) and Z = 1 − 2ξ.
#include "plate/elements/hybrid.hpp"
#include "plate/elements/integrals.hpp"

namespace perfora {
namespace {

// A function of the place, with its gradient.
struct Sloped {
  double value = 0;
  Point slope;
};

Sloped operator+(Sloped a, Sloped b) { return {a.value + b.value, a.slope + b.slope}; }
Sloped operator-(Sloped a, Sloped b) { return {a.value - b.value, a.slope - b.slope}; }
Sloped operator*(Sloped a, Sloped b) {
  return {a.value * b.value, a.value * b.slope + b.value * a.slope};
}

// B and Z of a side, from the linear functions n. In a quadrilateral B fades linearly across it.
template <class Number>
std::pair<Number, Number> side_functions(const ElementCell& cell, const std::array<Number, 4>& n,
                                         int i) {
  const int j = cell.after(i);
  if (cell.n_corners == 3) return {n[i] * n[j], n[i] - n[j]};
  const Number xi = n[j] + n[cell.after(j)];
  return {n[i] * xi, n[i] + n[(i + 3) % 4] - xi};
}

// Adds to `row`, for side i, `even` times L (βs_j − βs_i)/2 and `odd` times L δ g.
void add_side_terms(ElementVector& row, const ElementCell& cell, int i, double even, double odd) {
  const Point side = cell.side(i);
  odd /= 1 + 12 * cell.side_shear[i] / dot(side, side);
  for (const auto& [corner, sign] : {std::pair{i, -1}, {cell.after(i), 1}}) {
    const double of_slope = (sign * even + odd) / 2;
    row[3 * corner] += sign * odd;
    row[3 * corner + 1] -= of_slope * side.y;
    row[3 * corner + 2] += of_slope * side.x;
  }
}

class BendingElement final : public HybridElement {
 public:
  ElementMatrix mass(const ElementCell& cell, bool lumped) const override {
    const Section& section = cell.section;
    const double per_area = section.density * section.thickness;
    const double rotary =
        section.shear_flexible ? per_area * std::pow(section.thickness, 2) / 12 : 0;
    if (!lumped) return area_product(*this, cell, diagonal_matrix({per_area, rotary, rotary}));
    const CornerValues share = corner_areas(cell);
    ElementMatrix m{};
    for (int i = 0; i < 12; ++i) m[i][i] = (i % 3 == 0 ? per_area : rotary) * share[i / 3];
    return m;
  }

  Interpolation inside(const ElementCell& cell, Natural at) const override {
    const CornerValues shape = shape_functions(cell.n_corners, at);
    Interpolation n{};
    for (int k = 0; k < cell.n_corners; ++k) {
      for (int c = 0; c < 3; ++c) n[c][3 * k + c] += shape[k];
      const auto [bubble, odd] = side_functions(cell, shape, k);
      if (bubble == 0) continue;
      const Point turn = 6 * bubble / dot(cell.side(k), cell.side(k)) * cell.side(k);
      add_side_terms(n[0], cell, k, bubble, -bubble * odd);
      add_side_terms(n[1], cell, k, 0, turn.y);
      add_side_terms(n[2], cell, k, 0, -turn.x);
    }
    return n;
  }

  Interpolation on_side(const ElementCell& cell, int side, double fraction) const override {
    return inside(cell, natural_on_side(cell.n_corners, side, fraction));
  }

 private:
  // The moments of the deflections F = x², xy, y², x³, x²y, xy², y³, x³y, xy³, x⁴ − 3x²y² and
  // y⁴ − 3x²y², each of which solves the unloaded plate's equation.
  StressModes modes(const Section& section, Point p, double size) const override {
    const auto [x, y] = p;
    const Modes f_xx{2,          0, 0, 6 * x, 2 * y, 0, 0, 6 * x * y, 0, 12 * x * x - 6 * y * y,
                     -6 * y * y, 0};
    const Modes f_yy{0, 0, 2, 0, 0, 2 * x, 6 * y, 0, 6 * x * y, -6 * x * x, 12 * y * y - 6 * x * x,
                     0};
    const Modes f_xy{0, 1,         0,         0,           2 * x,       2 * y,
                     0, 3 * x * x, 3 * y * y, -12 * x * y, -12 * x * y, 0};
    // The shear is the gradient of the Laplacian of F.
    const Modes q_x{0, 0, 0, 6, 0, 2, 0, 6 * y, 6 * y, 12 * x, -12 * x, 0};
    const Modes q_y{0, 0, 0, 0, 2, 0, 6, 6 * x, 6 * x, -12 * y, 12 * y, 0};
    const double nu = section.poisson;
    return {f_xx + nu * f_yy, f_yy + nu * f_xx, (1 - nu) * f_xy, q_x * (1 / size),
            q_y * (1 / size)};
  }

  std::array<Modes, 3> tractions(const Section& /*section*/, const StressModes& m,
                                 Point normal) const override {
    return {m.shear_x * normal.x + m.shear_y * normal.y, -m.traction_y(normal),
            m.traction_x(normal)};
  }

  Compliance compliance(const Section& section) const override {
    const double t = section.thickness;
    return {1, 12 / (section.young * t * t * t), section.shear_compliance()};
  }
};

}  // namespace

const Element& plate_element() {
  static const BendingElement element;
  return element;
}

std::array<ElementVector, 2> slope_rows(const ElementCell& cell, const ShapeValues& shape) {
  std::array<Sloped, 4> n;
  for (int c = 0; c < 4; ++c) n[c] = {shape.value[c], shape.gradient[c]};
  ElementVector w_x{};
  ElementVector w_y{};
  for (int c = 0; c < cell.n_corners; ++c) {
    const auto [bubble, odd] = side_functions(cell, n, c);
    const Point cubic = (bubble * odd).slope;
    w_x[3 * c] += n[c].slope.x;
    w_y[3 * c] += n[c].slope.y;
    add_side_terms(w_x, cell, c, bubble.slope.x, -cubic.x);
    add_side_terms(w_y, cell, c, bubble.slope.y, -cubic.y);
  }
  return {w_x, w_y};
}

ElementMatrix geometric_stiffness(const ElementCell& cell, const Triple& forces) {
  ElementMatrix k{};
  integrate(cell, 3, [&](Natural, const ShapeValues& shape, double area) {
    const auto [w_x, w_y] = slope_rows(cell, shape);
    for (int i = 0; i < 12; ++i) {
      const Point push = area * Point{forces[0] * w_x[i] + forces[2] * w_y[i],
                                      forces[2] * w_x[i] + forces[1] * w_y[i]};
      for (int j = 0; j < 12; ++j) k[i][j] += push.x * w_x[j] + push.y * w_y[j];
    }
  });
  return k;
}

}  // namespace perfora
