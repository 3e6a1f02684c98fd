// What a node's three unknowns mean in each field, and how a system numbers them.
#pragma once

#include "core/types.hpp"
#include "plate/elements/element.hpp"
#include "plate/model/place.hpp"

namespace perfora {

inline void add_scaled(Triple& sum, double factor, const Triple& term) {
  for (int c = 0; c < 3; ++c) sum[c] += factor * term[c];
}

inline double length_of(const Triple& vector) {
  return std::sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
}

struct FieldKinematics {
  const Element& (*element)();
  int n_translations;       // they come first, and the rotations follow
  std::array<int, 3> axis;  // along or about which each unknown acts: 0 for x, 1 for y, 2 for z
  int pair_start;           // of the two unknowns that form a vector in the plane
  int single;               // the other unknown

  bool is_translation(int unknown) const { return unknown < n_translations; }
};

inline constexpr PerField<FieldKinematics> kinematics = {{
    {membrane_element, 2, {0, 1, 2}, 0, 2},  // u, v, rz
    {plate_element, 1, {2, 0, 1}, 1, 0},     // w, rx, ry
}};

inline const Element& element_of(Field field) { return kinematics[field].element(); }
constexpr int pair_start(Field field) { return kinematics[field].pair_start; }
constexpr int single_unknown(Field field) { return kinematics[field].single; }

inline Point pair_of(Field field, const Triple& values) {
  return {values[pair_start(field)], values[pair_start(field) + 1]};
}
inline Triple triple_of(Field field, Point pair, double single = 0) {
  Triple values{};
  values[pair_start(field)] = pair.x;
  values[pair_start(field) + 1] = pair.y;
  values[single_unknown(field)] = single;
  return values;
}

// The parts of a node's unknowns as vectors in space. They split its loads likewise, into a force
// and a moment.
Triple translation_of(Field field, const Triple& unknowns);
Triple rotation_of(Field field, const Triple& unknowns);
// The converse, which leaves out what belongs to the other field.
Triple on_unknowns(Field field, const Triple& translation, const Triple& rotation = {});

// The unknowns of a node at `offset` from a point that has the unknowns `amounts`, in a rigid body.
Triple rigid_motion(Field field, const Triple& amounts, Point offset);
// The converse: what a nodal load at `offset` amounts to at that point.
Triple resultant_of(Field field, const Triple& load, Point offset);

// The three unknowns of one field at one node: a block of the matrices.
struct Slot {
  Index node = 0;
  Field field = bending;
};

// A system holds one field, with a block for each node; or both, with the blocks 2i and 2i + 1.
class Numbering {
 public:
  Numbering(Index n_nodes, Fields fields);

  const std::vector<Field>& fields() const { return fields_; }
  bool is_coupled() const { return fields_.size() == 2; }
  bool has(Field field) const { return is_coupled() || fields_[0] == field; }
  std::string_view name() const { return is_coupled() ? "coupled" : field_names[fields_[0]]; }
  Index n_blocks() const { return n_nodes_ * count_of(fields_); }
  std::size_t n_unknowns() const { return std::size_t{3} * n_blocks(); }

  Index block(Slot slot) const { return is_coupled() ? 2 * slot.node + slot.field : slot.node; }
  Slot slot(Index block) const {
    return is_coupled() ? Slot{block / 2, fields_[block % 2]} : Slot{block, fields_[0]};
  }

  // For vectors with all the system's unknowns.
  Triple get(In vector, Slot slot) const {
    const In own = vector.subspan(std::size_t{3} * block(slot), 3);
    return {own[0], own[1], own[2]};
  }
  void add(Out vector, Slot slot, double factor, const Triple& values) const {
    for (int c = 0; c < 3; ++c) vector[3 * block(slot) + c] += factor * values[c];
  }
  // One field's part of such a vector, with three numbers a node.
  std::vector<double> part(In vector, Field field) const;

 private:
  Index n_nodes_;
  std::vector<Field> fields_;
};

}  // namespace perfora
