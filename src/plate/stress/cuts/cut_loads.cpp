#include "plate/stress/cuts/cut_loads.hpp"

#include "plate/elements/parent.hpp"

namespace perfora {

Triple misplaced_load(const ElementCell& cell, const CutCell& parted, Field field, Point about,
                      const Intensity& load) {
  Triple sum{};
  const auto add = [&](double factor, Point at, const Triple& own) {
    add_scaled(sum, factor, resultant_of(field, own, at - about));
  };
  const ElementVector nodal = area_load(element_of(field), cell, load);
  for (int k = 0; k < cell.n_corners; ++k) {
    if (parted.on_left[k])
      add(1, cell.corner[k], {nodal[3 * k], nodal[3 * k + 1], nodal[3 * k + 2]});
  }
  // The part on the left, as a fan of triangles from where the cut enters.
  ElementCell triangle{3, {parted.in.place_in(cell), parted.out.place_in(cell)}};
  for (int k = cell.after(parted.out.side); parted.on_left[k]; k = cell.after(k)) {
    triangle.corner[2] = cell.corner[k];
    integrate(triangle, 3, [&](Natural, const ShapeValues& shape, double area) {
      if (area != 0) add(-area, shape.point, load(shape.point));
    });
    triangle.corner[1] = cell.corner[k];
  }
  return sum;
}

// The slope is taken as (−ry, rx). That leaves out the shear strain, a small part of what is itself
// only a correction.
double lift_in(const ElementCell& cell, const std::array<Triple, 4>& stresses,
               const ElementVector& bent) {
  const ShapeValues shape = shape_at(cell, natural_center(cell.n_corners));
  Triple stress{};
  Triple curvature{};  // (w,xx, w,yy, 2 w,xy)
  for (int k = 0; k < cell.n_corners; ++k) {
    const Point slope{-bent[3 * k + 2], bent[3 * k + 1]};
    const Point g = shape.gradient[k];
    add_scaled(stress, shape.value[k], stresses[k]);
    add_scaled(curvature, 1, {g.x * slope.x, g.y * slope.y, g.x * slope.y + g.y * slope.x});
  }
  return cell.section.thickness * dot(stress, curvature);
}

}  // namespace perfora
