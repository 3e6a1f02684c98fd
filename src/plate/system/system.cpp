#include "plate/system/system.hpp"

#include "plate/system/terms/assembly.hpp"
#include "plate/system/terms/springs.hpp"

namespace perfora {
namespace {

std::vector<Hold> all_holds(const FieldSupports& supports, const FreeMotions& free,
                            Pinning pinning) {
  std::vector<Hold> holds = supports.holds;
  if (pinning == Pinning::pin_free_motions)
    std::ranges::move(free.pins(), std::back_inserter(holds));
  return holds;
}

}  // namespace

FieldSystem::FieldSystem(const Plate& plate, Field field, Pinning pinning,
                         std::optional<ranks::Range> share)
    : plate_(plate),
      field_(field),
      supports_(supports_of(plate, field)),
      free_motions_(plate, field, supports_),
      restraint_(plate, field, all_holds(supports_, free_motions_, pinning)),
      stiffness_(assemble(
          plate, Sharing::among_twins,
          [&](Index c) { return element_of(field).stiffness(plate.element_cell(c)); }, share)) {
  const Mesh& mesh = plate.mesh();
  for_each_spring(plate, field, supports_, [&](Index, Index c, const ElementMatrix& spring) {
    for (int k = 0; k < mesh.cells[c].size(); ++k) add_corner(stiffness_, mesh.cells[c], k, spring);
  });
  held_rows_ = restraint_.impose(stiffness_, true);

  xy_.reserve(2 * mesh.nodes.size());
  for (const Point p : mesh.nodes) xy_.insert(xy_.end(), {p.x, p.y});
  const Point center = box_around(mesh.nodes).center();
  const std::size_t n = stiffness_.n_unknowns();
  rigid_modes_.resize(3 * n);
  for (std::size_t k = 0; k < 3; ++k) {
    const Out mode = Out(rigid_modes_).subspan(k * n, n);
    Triple amounts{};
    amounts[k] = 1;
    for (Index node = 0; node < plate.n_nodes(); ++node) {
      std::ranges::copy(rigid_motion(field, amounts, mesh.nodes[node] - center), &mode[3 * node]);
    }
    restraint_.to_node_axes(mode);
    restraint_.zero_held(mode);
  }
}

BlockMatrix FieldSystem::mass(bool lumped) const {
  BlockMatrix matrix = assemble(plate_, Sharing::among_twins, [&](Index c) {
    return element_of(field_).mass(plate_.element_cell(c), lumped);
  });
  restraint_.impose(matrix, false);
  return matrix;
}

BlockMatrix FieldSystem::geometric_stiffness(const std::vector<Triple>& forces) const {
  BlockMatrix matrix = assemble(plate_, Sharing::none, [&](Index c) {
    return perfora::geometric_stiffness(plate_.element_cell(c), forces[c]);
  });
  restraint_.impose(matrix, false);
  return matrix;
}

BlockMatrix FieldSystem::stiffness_under(const std::vector<Triple>& forces) const {
  BlockMatrix sum = geometric_stiffness(forces);
  std::ranges::transform(sum.value, stiffness_.value, sum.value.begin(), std::plus());
  return sum;
}

Hints FieldSystem::hints(std::size_t memory_limit) const {
  return {.xy = xy_, .rigid_modes = rigid_modes_, .memory_limit = memory_limit};
}

std::vector<double> FieldSystem::right_hand_side(In loads) const {
  std::vector<double> rhs(loads.begin(), loads.end());
  restraint_.to_node_axes(rhs);
  restraint_.zero_held(rhs);
  std::vector<double> imposed(rhs.size());
  for (const HeldNode& node : restraint_.nodes())
    std::ranges::copy(node.value, &imposed[3 * node.node]);
  std::vector<double> of_imposed(rhs.size());
  for (const auto& [row, col, value] : held_rows_) of_imposed[col] -= value * imposed[row];
  restraint_.zero_held(of_imposed);
  for (const auto& [row, col, value] : held_rows_) {
    if (row == col) of_imposed[row] = value * imposed[row];
  }
  stiffness_.complete(of_imposed);
  std::ranges::transform(rhs, of_imposed, rhs.begin(), std::plus());
  return rhs;
}

std::vector<double> FieldSystem::displacements(In solution) const {
  std::vector<double> moved(solution.begin(), solution.end());
  for (const HeldNode& node : restraint_.nodes()) {  // exactly, whatever an iteration left there
    for (int c = 0; c < 3; ++c) {
      if (node.held[c]) moved[3 * node.node + c] = node.value[c];
    }
  }
  restraint_.to_plate_axes(moved);
  return moved;
}

std::vector<double> FieldSystem::reactions(In solution, In loads) const {
  std::vector<double> turned_loads(loads.begin(), loads.end());
  restraint_.to_node_axes(turned_loads);
  std::vector<double> forces(loads.size());
  for (const auto& [row, col, value] : held_rows_) {
    forces[row] += value * solution[col] - (row == col ? turned_loads[row] : 0);
  }
  stiffness_.complete(forces);
  restraint_.to_plate_axes(forces);
  return forces;
}

NumericalError FieldSystem::explained(const NumericalError& error) const {
  if (!error.row) return NumericalError("in {}, {}", field_names[field_], error.what());
  return NumericalError(
      "{} That row is {} at {}. Rigid motions were checked first, so suspect a sliver of "
      "metal there, or a support far too soft.",
      error.what(), component_names[3 * field_ + *error.row % 3],
      to_string(plate_.mesh().nodes[*error.row / 3]));
}

}  // namespace perfora
