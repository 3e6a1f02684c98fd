#include "plate/system/kinematics.hpp"

namespace perfora {

Triple translation_of(Field field, const Triple& unknowns) {
  const FieldKinematics& own = kinematics[field];
  Triple vector{};
  for (int c = 0; c < own.n_translations; ++c) vector[own.axis[c]] = unknowns[c];
  return vector;
}

Triple rotation_of(Field field, const Triple& unknowns) {
  const FieldKinematics& own = kinematics[field];
  Triple vector{};
  for (int c = own.n_translations; c < 3; ++c) vector[own.axis[c]] = unknowns[c];
  return vector;
}

Triple on_unknowns(Field field, const Triple& translation, const Triple& rotation) {
  const FieldKinematics& own = kinematics[field];
  Triple unknowns{};
  for (int c = 0; c < 3; ++c)
    unknowns[c] = (own.is_translation(c) ? translation : rotation)[own.axis[c]];
  return unknowns;
}

Triple rigid_motion(Field field, const Triple& amounts, Point offset) {
  const auto [a, b, c] = amounts;
  if (field == membrane) return {a - c * offset.y, b + c * offset.x, c};
  return {a + b * offset.y - c * offset.x, b, c};
}

Triple resultant_of(Field field, const Triple& load, Point offset) {
  const auto [a, b, c] = load;
  if (field == membrane) return {a, b, c + cross(offset, {a, b})};
  return {a, b + a * offset.y, c - a * offset.x};
}

Numbering::Numbering(Index n_nodes, Fields fields) : n_nodes_(n_nodes) {
  for (const Field field : both_fields) {
    if (fields[field]) fields_.push_back(field);
  }
}

std::vector<double> Numbering::part(In vector, Field field) const {
  std::vector<double> own(std::size_t{3} * n_nodes_);
  for (Index node = 0; node < n_nodes_; ++node) {
    for (int c = 0; c < 3; ++c) own[3 * node + c] = vector[3 * block({node, field}) + c];
  }
  return own;
}

}  // namespace perfora
