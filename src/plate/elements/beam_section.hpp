// The constants of a stiffener's cross-section. z points up from the plate's mid-plane, and y to
// the left of the stiffener. Every section is symmetric about y = 0.
#pragma once

#include <vector>

#include "core/point.hpp"

namespace perfora {

struct BeamSection {
  double area = 0;
  double offset = 0;           // the z of the centroid
  double inertia = 0;          // for bending in z, about the centroid
  double lateral_inertia = 0;  // for bending in y
  double torsion = 0;          // Saint-Venant's J
  double shear_area = 0;
  double lateral_shear_area = 0;
  double shear_centre = 0;     // its z
  double warping = 0;          // about the shear centre
  std::vector<Point> corners;  // as (y, z) from the centroid, for y > 0: where the stress peaks
};

// Each stands on z = 0, and reaches up to its `height`.
BeamSection flat_section(double height, double thickness);
BeamSection tee_section(double height, double thickness, double flange_width,
                        double flange_thickness);
BeamSection box_section(double height, double width, double thickness);

BeamSection raised(BeamSection section, double by);
BeamSection upside_down(BeamSection section);  // mirrored in z = 0

}  // namespace perfora
