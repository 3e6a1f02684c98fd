#include "plate/study/sizes/thin_regions.hpp"

namespace perfora {
namespace {

constexpr double thin_share = 0.5;  // of the plate's thickness, and so an eighth of its rigidity

// Under pressure the moments are off by about p h²/8, against p b²/8 across a strip of width b.
constexpr double elements_across = 26;

constexpr double most_points = 20'000;  // in all the copies of one region
constexpr double most_tries = 2e6;      // in their boxes, of which a slanting strip fills little

}  // namespace

std::vector<LocalSize> sizes_in_thin_regions(const Model& model, double far_size) {
  std::vector<LocalSize> sizes;
  for (const Region& region : model.regions) {
    if (!region.thickness || *region.thickness > thin_share * model.thickness) continue;
    for (const auto& copy : region.shapes) {
      const Shape& shape = copy.shape;
      double perimeter = 0;
      for (const Curve& curve : shape.curves) perimeter += norm(curve.velocity(0.5));
      const double width = 2 * shape.area() / perimeter;
      // A round or square one has enough from the rule for its border.
      constexpr double least_slenderness = 16;
      if (perimeter < least_slenderness * width) continue;
      const Box box = shape.box();
      const Point extent = box.high - box.low;
      const double n_copies = count_of(region.shapes);
      const double step =
          std::max({2 * width / elements_across, std::sqrt(n_copies * shape.area() / most_points),
                    std::sqrt(n_copies * extent.x * extent.y / most_tries)});
      if (step / 2 >= far_size) continue;
      for (int j = 0; j * step < extent.y; ++j) {
        for (int i = 0; i * step < extent.x; ++i) {
          const Point p = box.low + step * Point{i + 0.5, j + 0.5};
          if (shape.contains(p)) sizes.push_back({p, step / 2});
        }
      }
    }
  }
  return sizes;
}

}  // namespace perfora
