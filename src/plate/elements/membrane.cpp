// The plane-stress element, with Allman's drilling rotation: a side from i to j, of length L and
// outward normal n, moves by (1 − s) d_i + s d_j + (L/2) s (1 − s) (rz_j − rz_i) n.
#include "plate/elements/hybrid.hpp"
#include "plate/elements/integrals.hpp"

namespace perfora {
namespace {

// The share of the shear modulus with which rz is tied to the cell's rotation.
constexpr double drilling_stiffness = 0.01;
// Small enough to keep the modes of rz alone far above the true ones.
constexpr double drilling_inertia = 1e-4;

class Membrane final : public HybridElement {
 public:
  // Equal rz at every corner moves no side, and rz moves no straight side, so both need a spring:
  // the energy is γ μ t A [(mean rz − ω)² + Σ (rz_j − rz_i)²] / 2, over the straight sides.
  ElementMatrix stiffness(const ElementCell& cell) const override {
    ElementMatrix k = HybridElement::stiffness(cell);
    const Section& section = cell.section;
    const double area = area_of(cell);
    const double spring =
        drilling_stiffness * section.young / (2 + 2 * section.poisson) * section.thickness * area;
    const auto add_spring = [&](const ElementVector& stretch) {
      for (int i = 0; i < 12; ++i) {
        for (int j = 0; j < 12; ++j) k[i][j] += spring * (stretch[i] * stretch[j]);
      }
    };
    ElementVector lag{};  // of the mean rz behind the mean rotation ω = ∮ d·ds / 2A
    for (int i = 0; i < cell.n_corners; ++i) {
      const int j = cell.after(i);
      for (const int end : {i, j}) {
        lag[3 * end] -= cell.side(i).x / (4 * area);
        lag[3 * end + 1] -= cell.side(i).y / (4 * area);
      }
      lag[3 * i + 2] = 1.0 / cell.n_corners;
      if (!cell.straight[i]) continue;
      ElementVector twist{};
      twist[3 * i + 2] = -1;
      twist[3 * j + 2] = 1;
      add_spring(twist);
    }
    add_spring(lag);
    return k;
  }

  ElementMatrix mass(const ElementCell& cell, bool lumped) const override {
    const double per_area = cell.section.density * cell.section.thickness;
    ElementMatrix m{};
    if (!lumped) m = area_product(*this, cell, diagonal_matrix({per_area, per_area, 0}));
    const CornerValues share = corner_areas(cell);
    for (int k = 0; k < cell.n_corners; ++k) {
      if (lumped) m[3 * k][3 * k] = m[3 * k + 1][3 * k + 1] = per_area * share[k];
      m[3 * k + 2][3 * k + 2] = drilling_inertia * area_of(cell) * per_area * share[k];
    }
    return m;
  }

  Interpolation inside(const ElementCell& cell, Natural at) const override {
    const CornerValues shape = shape_functions(cell.n_corners, at);
    Interpolation n{};
    for (int k = 0; k < cell.n_corners; ++k) {
      for (int c = 0; c < 3; ++c) n[c][3 * k + c] = shape[k];
    }
    return n;
  }

  Interpolation on_side(const ElementCell& cell, int side, double s) const override {
    Interpolation n = inside(cell, natural_on_side(cell.n_corners, side, s));
    if (cell.straight[side]) return n;
    const Point bulge = -s * (1 - s) / 2 * left_of(cell.side(side));
    for (const auto& [corner, sign] : {std::pair{side, -1}, {cell.after(side), 1}}) {
      n[0][3 * corner + 2] = sign * bulge.x;
      n[1][3 * corner + 2] = sign * bulge.y;
    }
    return n;
  }

 private:
  // Every linear stress in equilibrium, then the four quadratic ones that are compatible too.
  StressModes modes(const Section& /*section*/, Point p, double /*size*/) const override {
    const auto [x, y] = p;
    return {Modes{1, 0, 0, y, 0, x, 0, 2 * x * y, 0, y * y, x * x - 2 * y * y, 0},
            Modes{0, 1, 0, 0, x, 0, y, 0, 2 * x * y, -x * x, y * y, 0},
            Modes{0, 0, 1, 0, 0, -y, -x, -y * y, -x * x, 0, -2 * x * y, 0}};
  }

  std::array<Modes, 3> tractions(const Section& section, const StressModes& stress,
                                 Point normal) const override {
    return {section.thickness * stress.traction_x(normal),
            section.thickness * stress.traction_y(normal), Modes::Zero()};
  }

  Compliance compliance(const Section& section) const override {
    return {section.thickness, 1 / section.young, 0};
  }
};

}  // namespace

const Element& membrane_element() {
  static const Membrane element;
  return element;
}

}  // namespace perfora
