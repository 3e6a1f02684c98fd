// What the assumed-stress elements share (Pian, 1964). Inside a cell the stress is P β, a sum of
// modes that are each in equilibrium. On its sides the displacement follows the unknowns q. With
//
//   H = ∫ Pᵀ C P dA   (complementary energy)   and   βᵀ G q = ∮ traction · displacement ds,
//
// the stiffness is Gᵀ H⁻¹ G, and β = H⁻¹ G q. A triangle has 7 modes and a quadrilateral 11.
#pragma once

#include <Eigen/Core>

#include "plate/elements/parent.hpp"

namespace perfora {

// One number for each mode. A triangle's last four are left out of the sums' results.
using Modes = Eigen::Array<double, 12, 1>;  // padded to suit vector instructions
using ModeMatrix = Eigen::Matrix<double, 12, 12, Eigen::RowMajor>;

struct StressModes {
  Modes xx;
  Modes yy;
  Modes xy;
  Modes shear_x = Modes::Zero();  // in bending only
  Modes shear_y = Modes::Zero();

  Modes traction_x(Point normal) const { return xx * normal.x + xy * normal.y; }
  Modes traction_y(Point normal) const { return xy * normal.x + yy * normal.y; }
};

class HybridElement : public Element {
 public:
  ElementMatrix stiffness(const ElementCell& cell) const override;
  ElementMatrix stress(const ElementCell& cell) const final;
  StrainEffect free_strain(const ElementCell& cell, const CornerValues& strain) const override;

  // H = Uᵀ U and W = U⁻ᵀ G, by one elimination on whole rows.
  struct Factors {
    int n = 0;
    ModeMatrix u = ModeMatrix::Zero();
    ModeMatrix w = ModeMatrix::Zero();

    void eliminate();

    // U⁻ᵀ times the first n rows of x. The other rows become 0.
    template <class Matrix>
    void solve_lower(Matrix& x) const {
      for (int i = 0; i < n; ++i) {
        for (int j = 0; j < i; ++j) x.row(i) -= u(j, i) * x.row(j);
        x.row(i) /= u(i, i);
      }
      x.bottomRows(x.rows() - n).setZero();
    }

    // U⁻¹ times the first n rows of x.
    template <class Matrix>
    void solve_upper(Matrix& x) const {
      for (int i = n - 1; i >= 0; --i) {
        for (int j = i + 1; j < n; ++j) x.row(i) -= u(i, j) * x.row(j);
        x.row(i) /= u(i, i);
      }
    }
  };
  Factors factors(const ElementCell& cell) const;

  StressModes modes_at(const ElementCell& cell, Point p) const;
  Modes free_strain_work(const ElementCell& cell, const CornerValues& strain) const;

 protected:
  // At p, measured from the cell's center and divided by `size`, the root of its area.
  virtual StressModes modes(const Section& section, Point p, double size) const = 0;

  // What does work on a node's three unknowns, on a side with that outward normal.
  virtual std::array<Modes, 3> tractions(const Section& section, const StressModes& stress,
                                         Point normal) const = 0;

  // How far a free strain moves the middle of a side along it, beyond the mean of its ends.
  virtual double side_slip(const ElementCell& /*cell*/, int /*side*/,
                           const CornerValues& /*strain*/) const {
    return 0;
  }

  struct Compliance {
    double depth;   // over which the stress acts: the thickness, or 1 for a moment
    double direct;  // strain along a stress, for a unit of it
    double shear;   // transverse
  };
  virtual Compliance compliance(const Section& section) const = 0;

 private:
  std::array<Modes, 12> corner_modes(const ElementCell& cell) const;
};

// The slopes of a plate's w along x and along y at a point, with its cubic terms, as rows on the
// cell's unknowns.
std::array<ElementVector, 2> slope_rows(const ElementCell& cell, const ShapeValues& shape);

}  // namespace perfora
