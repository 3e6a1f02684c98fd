#include "plate/elements/beam_section.hpp"

#include <algorithm>

namespace perfora {
namespace {

constexpr double shear_factor = 5.0 / 6;  // of a rectangle

// Roark's formula, which is within 0.2% of Saint-Venant's series from a square to a thin strip.
double torsion_of_rectangle(double a, double b) {
  const double p = std::max(a, b);
  const double q = std::min(a, b);
  return p * q * q * q * (1.0 / 3 - 0.21 * q / p * (1 - std::pow(q / p, 4) / 12));
}

double inertia_of_rectangle(double width, double depth) { return width * std::pow(depth, 3) / 12; }

}  // namespace

BeamSection flat_section(double height, double thickness) {
  const double area = height * thickness;
  const double lateral_inertia = inertia_of_rectangle(height, thickness);
  return {.area = area,
          .offset = height / 2,
          .inertia = inertia_of_rectangle(thickness, height),
          .lateral_inertia = lateral_inertia,
          .torsion = torsion_of_rectangle(height, thickness),
          .shear_area = shear_factor * area,
          .lateral_shear_area = shear_factor * area,
          .shear_centre = height / 2,
          .warping = lateral_inertia * height * height / 12,
          .corners = {{thickness / 2, -height / 2}, {thickness / 2, height / 2}}};
}

// The web carries the shear along z over the whole height, and both parts that along y.
BeamSection tee_section(double height, double thickness, double flange_width,
                        double flange_thickness) {
  const double web_height = height - flange_thickness;
  const BeamSection web = flat_section(web_height, thickness);
  const BeamSection flange = raised(flat_section(flange_thickness, flange_width), web_height);
  BeamSection tee{.area = web.area + flange.area,
                  .lateral_inertia = web.lateral_inertia + flange.lateral_inertia,
                  .torsion = web.torsion + flange.torsion,
                  .shear_area = shear_factor * height * thickness,
                  .lateral_shear_area = web.lateral_shear_area + flange.lateral_shear_area};
  for (const BeamSection* part : {&web, &flange}) {
    tee.offset += part->area * part->offset / tee.area;
    tee.shear_centre += part->lateral_inertia * part->offset / tee.lateral_inertia;
  }
  for (const BeamSection* part : {&web, &flange}) {
    tee.inertia += part->inertia + part->area * std::pow(part->offset - tee.offset, 2);
    tee.warping +=
        part->warping + part->lateral_inertia * std::pow(part->offset - tee.shear_centre, 2);
    for (const Point corner : part->corners)
      tee.corners.push_back({corner.x, corner.y + part->offset - tee.offset});
  }
  return tee;
}

// Bredt's J = 4 A² t / s for the wall's middle line, and the wall's own s t³/3. A closed section
// hardly warps.
BeamSection box_section(double height, double width, double thickness) {
  const double inner_height = height - 2 * thickness;
  const double inner_width = width - 2 * thickness;
  const double enclosed = (height - thickness) * (width - thickness);
  const double girth = 2 * (height + width - 2 * thickness);
  return {
      .area = height * width - inner_height * inner_width,
      .offset = height / 2,
      .inertia =
          inertia_of_rectangle(width, height) - inertia_of_rectangle(inner_width, inner_height),
      .lateral_inertia =
          inertia_of_rectangle(height, width) - inertia_of_rectangle(inner_height, inner_width),
      .torsion = 4 * enclosed * enclosed * thickness / girth + girth * std::pow(thickness, 3) / 3,
      .shear_area = shear_factor * 2 * height * thickness,
      .lateral_shear_area = shear_factor * 2 * width * thickness,
      .shear_centre = height / 2,
      .corners = {{width / 2, -height / 2}, {width / 2, height / 2}}};
}

BeamSection raised(BeamSection section, double by) {
  section.offset += by;
  section.shear_centre += by;
  return section;
}

BeamSection upside_down(BeamSection section) {
  section.offset = -section.offset;
  section.shear_centre = -section.shear_centre;
  for (Point& corner : section.corners) corner.y = -corner.y;
  return section;
}

}  // namespace perfora
