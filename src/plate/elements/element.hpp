// Triangles and quadrilaterals with three unknowns a node: (u, v, rz) in the membrane field and
// (w, rx, ry) in bending. Unknown c of corner k has the number 3k + c; a triangle's last three
// rows and columns are zero.
#pragma once

#include <array>

#include "core/point.hpp"

namespace perfora {

struct Section {
  double thickness = 1;
  double young = 1;
  double poisson = 0;
  double density = 0;
  double expansion = 0;
  bool shear_flexible = true;  // Mindlin's theory, not Kirchhoff's

  double rigidity() const {
    return young * std::pow(thickness, 3) / (12 * (1 - poisson * poisson));
  }
  double shear_compliance() const {
    return shear_flexible ? 12 * (1 + poisson) / (5 * young * thickness) : 0;
  }
  bool operator==(const Section&) const = default;
};

// All that an element needs to know of its cell. Side k runs from corner k to the next.
struct ElementCell {
  int n_corners = 4;
  std::array<Point, 4> corner;  // counter-clockwise
  Section section;
  // Membrane: a side that a support holds in the plane stays straight, whatever rz does.
  std::array<bool, 4> straight{};
  // Bending: rigidity times shear compliance; between two sections, the mean of theirs.
  std::array<double, 4> side_shear{};

  int after(int k) const { return (k + 1) % n_corners; }
  Point side(int k) const { return corner[after(k)] - corner[k]; }
};

using Triple = std::array<double, 3>;
using ElementVector = std::array<double, 12>;
using ElementMatrix = std::array<ElementVector, 12>;
using CornerValues = std::array<double, 4>;

// A place in a cell, by its parent coordinates: the unit square, or its lower left half.
struct Natural {
  double xi = 0;
  double eta = 0;
};

// Row c gives the displacement component c at one place, from the cell's unknowns.
using Interpolation = std::array<ElementVector, 3>;

// What a free strain, as from heat, does to a cell.
struct StrainEffect {
  ElementVector load{};
  ElementVector stress{};  // at the corners, with the unknowns held at zero
};

// Stateless. "Stress" is (σxx, σyy, σxy) for the membrane and (mxx, myy, mxy) in bending.
struct Element {
  virtual ~Element() = default;

  virtual ElementMatrix stiffness(const ElementCell& cell) const = 0;
  // Row 3k + c gives stress component c at corner k, from the unknowns.
  virtual ElementMatrix stress(const ElementCell& cell) const = 0;
  // Of a strain, or in bending a curvature, that is the same in every direction.
  virtual StrainEffect free_strain(const ElementCell& cell, const CornerValues& strain) const = 0;
  virtual ElementMatrix mass(const ElementCell& cell, bool lumped) const = 0;

  virtual Interpolation inside(const ElementCell& cell, Natural at) const = 0;
  virtual Interpolation on_side(const ElementCell& cell, int side, double fraction) const = 0;
};

const Element& membrane_element();
const Element& plate_element();

// ∫ ∇wᵀ N ∇w dA of the plate element, for the membrane forces N = t·(σxx, σyy, σxy).
ElementMatrix geometric_stiffness(const ElementCell& cell, const Triple& forces);

}  // namespace perfora
