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

double drilling_spring(const ElementCell& cell) {
  const Section& section = cell.section;
  return drilling_stiffness * section.young / (2 + 2 * section.poisson) * section.thickness *
         area_of(cell);
}

// Of the mean rz behind the mean rotation ω = ∮ d·ds / 2A, from the unknowns.
ElementVector rotation_lag(const ElementCell& cell) {
  const double area = area_of(cell);
  ElementVector lag{};
  for (int i = 0; i < cell.n_corners; ++i) {
    for (const int end : {i, cell.after(i)}) {
      lag[3 * end] -= cell.side(i).x / (4 * area);
      lag[3 * end + 1] -= cell.side(i).y / (4 * area);
    }
    lag[3 * i + 2] = 1.0 / cell.n_corners;
  }
  return lag;
}

class Membrane final : public HybridElement {
 public:
  // Equal rz at every corner moves no side, and rz moves no straight side, so both need a spring:
  // the energy is γ μ t A [(mean rz − ω)² + Σ (rz_j − rz_i)²] / 2, over the straight sides.
  ElementMatrix stiffness(const ElementCell& cell) const override {
    ElementMatrix k = HybridElement::stiffness(cell);
    const double spring = drilling_spring(cell);
    const auto add_spring = [&](const ElementVector& stretch) {
      for (int i = 0; i < 12; ++i) {
        for (int j = 0; j < 12; ++j) k[i][j] += spring * (stretch[i] * stretch[j]);
      }
    };
    for (int i = 0; i < cell.n_corners; ++i) {
      if (!cell.straight[i]) continue;
      ElementVector twist{};
      twist[3 * i + 2] = -1;
      twist[3 * cell.after(i) + 2] = 1;
      add_spring(twist);
    }
    add_spring(rotation_lag(cell));
    return k;
  }

  // The drilling spring is slack in the shape that a linear free strain gives.
  StrainEffect free_strain(const ElementCell& cell, const CornerValues& strain) const override {
    StrainEffect effect = HybridElement::free_strain(cell, strain);
    const Point gradient = mean_gradient(cell, strain);
    const ElementVector lag = rotation_lag(cell);
    double free_lag = 0;
    for (int k = 0; k < cell.n_corners; ++k) {
      const Point offset = cell.corner[k] - cell.corner[0];
      free_lag += dot({lag[3 * k], lag[3 * k + 1]}, free_warping(gradient, offset)) +
                  lag[3 * k + 2] * cross(gradient, offset);
    }
    for (int i = 0; i < 12; ++i) effect.load[i] += drilling_spring(cell) * free_lag * lag[i];
    return effect;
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

  // The unknowns stretch a side evenly, and a strain that grows along it does not. Without this a
  // linear rise of temperature would stress a free plate.
  double side_slip(const ElementCell& cell, int side, const CornerValues& strain) const override {
    return (strain[side] - strain[cell.after(side)]) * norm(cell.side(side)) / 8;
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
