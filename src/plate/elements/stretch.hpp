// Von Kármán's stretching of a cell or a beam: the strain ½ a aᵀ that slopes a put into it.
//
// Strains are measured so that the energy is half their square: for a cell they are U⁻ᵀ times the
// work on its stress modes, where H = Uᵀ U; for a beam, √(E A L) times the axial strain. The slopes
// are taken at 13 points: nine inside a cell, and its corners.
#pragma once

#include <Eigen/Core>

#include "plate/elements/beam.hpp"

namespace perfora {

using Strains = Eigen::Matrix<double, 12, 1>;
using Unknowns = Eigen::Matrix<double, 12, 1>;  // of one field, three a node

constexpr int n_slope_points = 13;
constexpr int n_inner_points = 9;
using Slopes = Eigen::Matrix<double, 2 * n_slope_points, 1>;       // along x, then along y
using PointForces = Eigen::Matrix<double, 3 * n_slope_points, 1>;  // xx, yy and xy, times an area

// Kept for each cell that is unlike the others. Its two large matrices are in single precision:
// they enter the energy and its derivatives alike, so their rounding is only a slightly different
// cell.
struct StretchMatrices {
  Eigen::Matrix<float, 2 * n_slope_points, 12> slopes;       // from the bending unknowns
  Eigen::Matrix<float, 12, 3 * n_slope_points> from_points;  // strains, from those at the points
  Eigen::Matrix<double, 12, 12> from_membrane;               // the linear strains
  Unknowns from_bending = Unknowns::Zero();                  // a beam's, by its offset
};

// A side that `bows` takes up the change of this strain along it, which keeps free and sliding
// edges from locking. One that is held or loaded in the plane must not.
StretchMatrices stretch_of_cell(const ElementCell& cell, const std::array<bool, 4>& bows);
// `share` is the part of its section that is modelled.
StretchMatrices stretch_of_beam(const BeamElement& beam, double share);

// The strains of a free expansion; and the matrix from strains to the stresses at the corners.
Strains free_strains_of(const ElementCell& cell, const CornerValues& expansion);
ElementMatrix corner_stresses_of(const ElementCell& cell);

// The arithmetic of one cell or beam, whose matrices must outlive it.
class Stretch {
 public:
  explicit Stretch(const StretchMatrices& matrices);

  Slopes slopes(Unknowns bending) const;
  Strains linear(const Unknowns& membrane, const Unknowns& bending) const;
  // Symmetric in a and b. The strains of the slopes a are product(a, a) / 2.
  Strains product(const Slopes& a, const Slopes& b) const;

  PointForces forces(const Strains& strains) const;
  // The nodal forces of strains, by their linear part; and those of forces along slopes.
  Unknowns membrane_forces(const Strains& strains) const;
  Unknowns bending_forces(const Strains& strains) const;
  Unknowns pull(const PointForces& forces, const Slopes& a) const;

 private:
  const StretchMatrices& matrices_;
  Eigen::Matrix<double, 2 * n_slope_points, 12> slopes_;
  Eigen::Matrix<double, 12, 3 * n_slope_points> from_points_;
};

}  // namespace perfora
