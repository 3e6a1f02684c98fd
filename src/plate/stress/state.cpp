#include "plate/stress/state.hpp"

namespace perfora {

Sites::Sites(const Plate& plate) : n_nodes_(plate.n_nodes()), section_(n_nodes_) {
  if (plate.sections().size() == 1) return;
  for (Index node = 0; node < n_nodes_; ++node) {
    section_[node] = plate.section_number(plate.cells_at().of(node)[0]);
    for (const Index c : plate.cells_at().of(node)) {
      const Index section = plate.section_number(c);
      if (section == section_[node] || !further_.try_emplace({node, section}, count()).second)
        continue;
      section_.push_back(section);
      further_nodes_.push_back(node);
    }
  }
}

double von_mises(const Triple& stress) {
  const auto [xx, yy, xy] = stress;
  return std::sqrt(xx * xx - xx * yy + yy * yy + 3 * xy * xy);
}

// The largest difference among the two principal stresses and the third, which is zero.
double tresca(const Triple& stress) {
  const auto [xx, yy, xy] = stress;
  const double radius = norm({(xx - yy) / 2, xy});
  return std::max(2 * radius, std::abs(xx + yy) / 2 + radius);
}

FaceStress worse_face(Criterion criterion, const Triple& stress, const Triple& moment,
                      double thickness) {
  Triple top = stress;
  Triple bottom = stress;
  add_scaled(top, 6 / (thickness * thickness), moment);
  add_scaled(bottom, -6 / (thickness * thickness), moment);
  const double on_top = criterion(top);
  const double on_bottom = criterion(bottom);
  return {std::max(on_top, on_bottom), on_top >= on_bottom};
}

Triple to_axes(const Triple& tensor, Point axis) {
  const auto [xx, yy, xy] = tensor;
  const auto [c, s] = axis;
  return {c * c * xx + s * s * yy + 2 * c * s * xy, s * s * xx + c * c * yy - 2 * c * s * xy,
          c * s * (yy - xx) + (c * c - s * s) * xy};
}

}  // namespace perfora
