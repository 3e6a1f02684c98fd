// The strain ε works on every stress mode P of the membrane element:
//
//   e = t ∫ P : ε dA + t Σ sides ∫ (P n) · b dL,      b(s) = ½ s (1 − s) (ε_j − ε_i) (x_j − x_i).
//
// Allman's side assumes an even strain along it, and b makes that true of the whole strain rather
// than of its linear part. Inside, the slopes are those of w; at the corners, the nodes' rotations.
#include "plate/elements/stretch.hpp"

#include "plate/elements/hybrid.hpp"

namespace perfora {
namespace {

constexpr int n_points = n_slope_points;
using PointModes = Eigen::Matrix<double, 12, 3 * n_slope_points, Eigen::RowMajor>;

const HybridElement& hybrid_membrane() {
  return static_cast<const HybridElement&>(membrane_element());
}

// Adds the work of the modes on the strains (εxx, εyy, 2 εxy) of one point.
void add_work(PointModes& work, int point, const Modes& xx, const Modes& yy, const Modes& xy) {
  work.col(point) += xx.matrix();
  work.col(n_points + point) += yy.matrix();
  work.col(2 * n_points + point) += xy.matrix();
}

void add_bowing(PointModes& work, const ElementCell& cell, int side) {
  const Point chord = cell.side(side);
  const Point outward = -left_of(chord);  // times the length
  Modes along_x = Modes::Zero();
  Modes along_y = Modes::Zero();
  for (const GaussPoint point : gauss_rule(3)) {
    const StressModes s = hybrid_membrane().modes_at(cell, cell.corner[side] + point.at * chord);
    const double weight = cell.section.thickness * point.weight * point.at * (1 - point.at) / 2;
    along_x += weight * s.traction_x(outward);
    along_y += weight * s.traction_y(outward);
  }
  for (const auto& [corner, sign] : {std::pair{side, -1.0}, {cell.after(side), 1.0}}) {
    add_work(work, n_inner_points + corner, sign * chord.x * along_x, sign * chord.y * along_y,
             sign / 2 * (chord.y * along_x + chord.x * along_y));
  }
}

// The three unknowns of one field at each of a beam's two nodes, from a row of all twelve.
Unknowns field_part(const ElementVector& row, int first) {
  Unknowns part = Unknowns::Zero();
  for (int i = 0; i < 6; ++i) part[i] = row[6 * (i / 3) + first + i % 3];
  return part;
}

// Eigen's own cast takes one number at a time.
template <class Single, class Double>
void widen(const Single& from, Double& to) {
  const float* const source = from.data();
  double* const target = to.data();
#pragma omp simd
  for (int k = 0; k < Single::SizeAtCompileTime; ++k) target[k] = source[k];
}

}  // namespace

StretchMatrices stretch_of_cell(const ElementCell& cell, const std::array<bool, 4>& bows) {
  StretchMatrices matrices;
  matrices.slopes.setZero();
  PointModes work = PointModes::Zero();
  int point = 0;
  integrate(cell, 3, [&](Natural, const ShapeValues& shape, double area) {
    const std::array<ElementVector, 2> rows = slope_rows(cell, shape);
    matrices.slopes.row(point) = Unknowns::Map(rows[0].data()).cast<float>();
    matrices.slopes.row(n_points + point) = Unknowns::Map(rows[1].data()).cast<float>();
    const StressModes s = hybrid_membrane().modes_at(cell, shape.point);
    const double volume = cell.section.thickness * area;
    add_work(work, point++, volume * s.xx, volume * s.yy, volume * s.xy);
  });
  for (int k = 0; k < cell.n_corners; ++k) {
    matrices.slopes(n_inner_points + k, 3 * k + 2) = -1;
    matrices.slopes(n_points + n_inner_points + k, 3 * k + 1) = 1;
    if (bows[k]) add_bowing(work, cell, k);
  }
  const HybridElement::Factors f = hybrid_membrane().factors(cell);
  f.solve_lower(work);
  matrices.from_points = work.cast<float>();
  matrices.from_membrane = f.w;
  matrices.from_membrane.bottomRows(12 - f.n).setZero();
  return matrices;
}

// Its mean strain is half the sum of the squares that make its geometric stiffness, each of which
// takes the place of one slope. A bridge's sideways squares hold membrane unknowns, and are left
// out.
StretchMatrices stretch_of_beam(const BeamElement& beam, double share) {
  const double length = norm(beam.chord);
  const double scale = std::sqrt(share * beam.young * beam.section.area * length);
  StretchMatrices matrices;
  matrices.slopes.setZero();
  matrices.from_points.setZero();
  matrices.from_membrane.setZero();
  int point = 0;
  for (const Square& square : beam.geometric_stiffness(1 / length)) {
    if (!field_part(square.row, 0).isZero(0)) continue;
    matrices.slopes.row(point) = field_part(square.row, 3).cast<float>();
    matrices.from_points(0, point++) = static_cast<float>(scale * square.weight);
  }
  matrices.from_membrane.row(0) = scale * field_part(beam.strains().axial, 0);
  matrices.from_bending = scale * field_part(beam.strains().axial, 3);
  return matrices;
}

Strains free_strains_of(const ElementCell& cell, const CornerValues& expansion) {
  Strains strains = hybrid_membrane().free_strain_work(cell, expansion).matrix();
  hybrid_membrane().factors(cell).solve_lower(strains);
  return strains;
}

ElementMatrix corner_stresses_of(const ElementCell& cell) {
  const HybridElement::Factors f = hybrid_membrane().factors(cell);
  ElementMatrix stresses{};
  for (int k = 0; k < cell.n_corners; ++k) {
    const StressModes s = hybrid_membrane().modes_at(cell, cell.corner[k]);
    std::array<Modes, 3> rows = {s.xx, s.yy, s.xy};
    for (int i = 0; i < 3; ++i) {
      f.solve_lower(rows[i]);
      Modes::Map(stresses[3 * k + i].data()) = rows[i];
    }
  }
  return stresses;
}

Stretch::Stretch(const StretchMatrices& matrices) : matrices_(matrices) {
  widen(matrices.slopes, slopes_);
  widen(matrices.from_points, from_points_);
}

// Each w is measured from the first node's, so that a translation gives no slope whatever the
// rounding of the matrix.
Slopes Stretch::slopes(Unknowns bending) const {
  for (const int w : {3, 6, 9, 0}) bending[w] -= bending[0];
  return slopes_.lazyProduct(bending);
}

Strains Stretch::linear(const Unknowns& membrane, const Unknowns& bending) const {
  Strains strains = matrices_.from_membrane.lazyProduct(membrane);
  strains[0] += matrices_.from_bending.dot(bending);
  return strains;
}

Strains Stretch::product(const Slopes& a, const Slopes& b) const {
  PointForces at_points;
  for (int p = 0; p < n_points; ++p) {
    at_points[p] = a[p] * b[p];
    at_points[n_points + p] = a[n_points + p] * b[n_points + p];
    at_points[2 * n_points + p] = a[p] * b[n_points + p] + a[n_points + p] * b[p];
  }
  Strains strains = Strains::Zero();
  for (int j = 0; j < 3 * n_points; ++j) strains += at_points[j] * from_points_.col(j);
  return strains;
}

PointForces Stretch::forces(const Strains& strains) const {
  return from_points_.transpose().lazyProduct(strains);
}

Unknowns Stretch::membrane_forces(const Strains& strains) const {
  return matrices_.from_membrane.transpose().lazyProduct(strains);
}

Unknowns Stretch::bending_forces(const Strains& strains) const {
  return strains[0] * matrices_.from_bending;
}

Unknowns Stretch::pull(const PointForces& forces, const Slopes& a) const {
  Slopes along;
  for (int p = 0; p < n_points; ++p) {
    const double shear = forces[2 * n_points + p];
    along[p] = forces[p] * a[p] + shear * a[n_points + p];
    along[n_points + p] = shear * a[p] + forces[n_points + p] * a[n_points + p];
  }
  Unknowns nodal = slopes_.transpose().lazyProduct(along);
  nodal[0] = -(nodal[3] + nodal[6] + nodal[9]);  // as slopes() has it
  return nodal;
}

}  // namespace perfora
