// A Timoshenko beam on two nodes of the plate's mid-plane. Its twelve unknowns are u, v, rz, w, rx
// and ry at the first node, and then at the second. Each of its strains is a row of twelve numbers,
// and each of its matrices a weighted sum of the squares of such rows.
#pragma once

#include "plate/elements/beam_section.hpp"
#include "plate/elements/element.hpp"

namespace perfora {

// weight · row rowᵀ
struct Square {
  double weight = 0;
  ElementVector row{};
};

// Each at the beam's middle, unless a place is given.
struct BeamStrains {
  ElementVector axial{};              // at the centroid
  ElementVector curvature{};          // positive stretches the top
  ElementVector lateral_curvature{};  // positive stretches the right-hand side
  ElementVector twist{};
};

struct BeamElement {
  Point chord;  // from the first node to the second
  BeamSection section;
  double young = 1;
  double shear_modulus = 1;
  double density = 0;
  bool bridges = false;  // it spans a hole, with no plate beside it

  BeamStrains strains(double fraction = 0.5) const;
  std::vector<Square> stiffness() const;
  std::vector<Square> mass(bool lumped) const;
  std::vector<Square> geometric_stiffness(double axial_force) const;
  ElementVector heat_load(double free_strain) const;

  // E Γ, against a change in the rate of twist. On the plate a beam twists about its foot.
  double warping_stiffness() const;
};

}  // namespace perfora
