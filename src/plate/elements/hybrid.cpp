#include "plate/elements/hybrid.hpp"

#include "plate/elements/as_row.hpp"

namespace perfora {
namespace {

int n_modes(const ElementCell& cell) { return cell.n_corners == 4 ? 11 : 7; }

// The same cell about the origin, so that no digits are lost on a plate that lies far from it.
ElementCell centered(ElementCell cell) {
  const Point center = center_of(cell);
  for (Point& corner : cell.corner) corner = corner - center;
  return cell;
}

}  // namespace

void HybridElement::Factors::eliminate() {
  for (int i = 0; i < n; ++i) {
    const double scale = 1 / std::sqrt(u(i, i));
    u.row(i) *= scale;
    w.row(i) *= scale;
    for (int j = i + 1; j < n; ++j) {
      const double factor = u(i, j);
      u.row(j) -= factor * u.row(i);
      w.row(j) -= factor * w.row(i);
    }
  }
}

HybridElement::Factors HybridElement::factors(const ElementCell& far_cell) const {
  const ElementCell cell = centered(far_cell);
  const Section& section = cell.section;
  const double size = std::sqrt(area_of(cell));
  const Compliance c = compliance(section);
  const double nu = section.poisson;
  Factors f{n_modes(cell)};

  integrate(cell, 3, [&](Natural, const ShapeValues& shape, double area) {
    const StressModes s = modes(section, shape.point / size, size);
    const double weight = area * c.depth * c.direct;
    const Modes strain_xx = weight * (s.xx - nu * s.yy);
    const Modes strain_yy = weight * (s.yy - nu * s.xx);
    const Modes strain_xy = weight * 2 * (1 + nu) * s.xy;
    for (int i = 0; i < f.n; ++i) {
      f.u.row(i) +=
          (strain_xx[i] * s.xx + strain_yy[i] * s.yy + strain_xy[i] * s.xy +
           area * c.shear * s.shear_x[i] * s.shear_x + area * c.shear * s.shear_y[i] * s.shear_y)
              .matrix();
    }
  });
  for (int k = 0; k < cell.n_corners; ++k) {
    const double length = norm(cell.side(k));
    for (const GaussPoint point : gauss_rule(3)) {
      const Point p = cell.corner[k] + point.at * cell.side(k);
      const auto t =
          tractions(section, modes(section, p / size, size), -left_of(cell.side(k)) / length);
      const Interpolation n = on_side(cell, k, point.at);
      for (int i = 0; i < f.n; ++i) {
        f.w.row(i) += point.weight * length *
                      (t[0][i] * as_row(n[0]) + t[1][i] * as_row(n[1]) + t[2][i] * as_row(n[2]));
      }
    }
  }
  f.eliminate();
  return f;
}

StressModes HybridElement::modes_at(const ElementCell& cell, Point p) const {
  const double size = std::sqrt(area_of(cell));
  return modes(cell.section, (p - center_of(cell)) / size, size);
}

std::array<Modes, 12> HybridElement::corner_modes(const ElementCell& cell) const {
  std::array<Modes, 12> rows;
  for (int k = 0; k < cell.n_corners; ++k) {
    const StressModes s = modes_at(cell, cell.corner[k]);
    rows[3 * k] = s.xx;
    rows[3 * k + 1] = s.yy;
    rows[3 * k + 2] = s.xy;
  }
  return rows;
}

ElementMatrix HybridElement::stiffness(const ElementCell& cell) const {
  const Factors f = factors(cell);
  ElementMatrix k{};
  for (int r = 0; r < 3 * cell.n_corners; ++r) {
    for (int i = 0; i < f.n; ++i) as_row(k[r]) += f.w(i, r) * f.w.row(i);
  }
  return k;
}

ElementMatrix HybridElement::stress(const ElementCell& cell) const {
  Factors f = factors(cell);
  f.solve_upper(f.w);
  const std::array<Modes, 12> p = corner_modes(cell);
  ElementMatrix s{};
  for (int r = 0; r < 3 * cell.n_corners; ++r) {
    for (int i = 0; i < f.n; ++i) as_row(s[r]) += p[r][i] * f.w.row(i);
  }
  return s;
}

// e = ∫ Pᵀ ε dA, less the work of the tractions on the sides' slip.
Modes HybridElement::free_strain_work(const ElementCell& far_cell,
                                      const CornerValues& strain) const {
  const ElementCell cell = centered(far_cell);
  const double size = std::sqrt(area_of(cell));
  Modes e = Modes::Zero();
  integrate(cell, 3, [&](Natural, const ShapeValues& shape, double area) {
    const StressModes s = modes(cell.section, shape.point / size, size);
    for (int k = 0; k < cell.n_corners; ++k) e += area * shape.value[k] * strain[k] * (s.xx + s.yy);
  });
  e *= compliance(cell.section).depth;
  for (int k = 0; k < cell.n_corners; ++k) {
    const double slip = side_slip(cell, k, strain);
    if (slip == 0) continue;
    const Point side = cell.side(k);
    for (const GaussPoint point : gauss_rule(3)) {
      const Point p = cell.corner[k] + point.at * side;
      const auto t =
          tractions(cell.section, modes(cell.section, p / size, size), -left_of(unit(side)));
      e -= point.weight * 4 * point.at * (1 - point.at) * slip * (side.x * t[0] + side.y * t[1]);
    }
  }
  return e;
}

// The load is Gᵀ H⁻¹ e, and β = H⁻¹ (G q − e).
StrainEffect HybridElement::free_strain(const ElementCell& far_cell,
                                        const CornerValues& strain) const {
  const ElementCell cell = centered(far_cell);
  const Factors f = factors(cell);
  Modes e = free_strain_work(cell, strain);
  f.solve_lower(e);
  StrainEffect effect;
  for (int i = 0; i < f.n; ++i) as_row(effect.load) += e[i] * f.w.row(i);
  f.solve_upper(e);
  const std::array<Modes, 12> p = corner_modes(cell);
  for (int r = 0; r < 3 * cell.n_corners; ++r) effect.stress[r] = -(p[r] * e).head(f.n).sum();
  return effect;
}

}  // namespace perfora
