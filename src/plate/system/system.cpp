#include "plate/system/system.hpp"

#include "plate/system/loads/nodal_loads.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

PerField<std::vector<Hold>> all_holds(const Terms& terms, const FreeMotions& free,
                                      Pinning pinning) {
  PerField<std::vector<Hold>> holds;
  if (pinning != Pinning::leave_free) holds = free.pins();
  if (pinning == Pinning::pin_in_plane) holds[bending].clear();
  for (const Field field : both_fields) {
    const std::vector<Hold>& own = terms.supports()[field].holds;
    holds[field].insert(holds[field].begin(), own.begin(), own.end());
  }
  return holds;
}

}  // namespace

std::vector<Fields> systems_for(const Model& model, Fields wanted) {
  if (couples_fields(model) && wanted != Fields{}) return {{true, true}};
  std::vector<Fields> systems;
  for (const Field field : both_fields) {
    if (wanted[field]) systems.push_back(only(field));
  }
  return systems;
}

PlateSystem::PlateSystem(const Plate& plate, Fields fields, Pinning pinning, Rows rows,
                         const TermOptions& options)
    : terms_(plate, fields, options),
      pinning_(pinning),
      free_motions_(terms_),
      restraint_(plate, numbering(), all_holds(terms_, free_motions_, pinning)) {
  std::optional<ranks::Range> share;
  if (rows == Rows::shared_among_ranks) share = ranks::share_of(numbering().n_blocks());
  stiffness_ = terms_.assemble(Property::stiffness, nullptr, share);
  held_rows_ = restraint_.impose(stiffness_, true);
  make_hints();
}

void PlateSystem::make_hints() {
  const std::vector<Point>& nodes = plate().mesh().nodes;
  xy_.reserve(std::size_t{2} * numbering().n_blocks());
  for (Index block = 0; block < numbering().n_blocks(); ++block) {
    const Point p = nodes[numbering().slot(block).node];
    xy_.insert(xy_.end(), {p.x, p.y});
  }
  const Point center = box_around(nodes).center();
  const std::size_t n = numbering().n_unknowns();
  rigid_modes_.resize(3 * numbering().fields().size() * n);
  Out rest = rigid_modes_;
  for (const Field field : numbering().fields()) {
    for (int unknown = 0; unknown < 3; ++unknown) {
      const Out mode = rest.first(n);
      rest = rest.subspan(n);
      Triple amounts{};
      amounts[unknown] = 1;
      for (Index node = 0; node < count_of(nodes); ++node)
        numbering().add(mode, {node, field}, 1, rigid_motion(field, amounts, nodes[node] - center));
      restraint_.to_node_axes(mode);
      restraint_.zero_held(mode);
    }
  }
}

BlockMatrix PlateSystem::restrained(BlockMatrix matrix) const {
  restraint_.impose(matrix, false);
  return matrix;
}

BlockMatrix PlateSystem::mass(bool lumped) const {
  return restrained(terms_.assemble(lumped ? Property::lumped_mass : Property::mass));
}

BlockMatrix PlateSystem::geometric_stiffness(const Prestress& prestress) const {
  return restrained(terms_.assemble(Property::geometric_stiffness, &prestress));
}

BlockMatrix PlateSystem::stiffness_under(const Prestress& prestress) const {
  BlockMatrix sum = geometric_stiffness(prestress);
  std::ranges::transform(sum.value, stiffness_.value, sum.value.begin(), std::plus());
  return sum;
}

Hints PlateSystem::hints(std::size_t memory_limit) const {
  return {.xy = xy_, .rigid_modes = rigid_modes_, .memory_limit = memory_limit};
}

In PlateSystem::rigid_mode(Field field, int unknown) const {
  const std::size_t n = numbering().n_unknowns();
  const int first = numbering().is_coupled() ? 3 * field : 0;
  return In(rigid_modes_).subspan((first + unknown) * n, n);
}

Actions PlateSystem::actions_of(const Loading& loading) const {
  Actions actions{nodal_loads(terms_, loading), loading.settlements};
  actions.on_tiles = loading.on_tiles;
  if (!actions.settlements.empty())
    actions.settled = restraint_.settled(plate(), actions.settlements);
  return actions;
}

double PlateSystem::movement_of(Index support, int component, const Actions& actions) const {
  double movement = plate().model().supports[support].movement(component);
  if (!actions.settlements.empty()) movement += actions.settlements[support][component].value_or(0);
  return actions.share * movement;
}

double PlateSystem::gap(const Contact& contact, Field field, In moved,
                        const Actions& actions) const {
  const Hold& hold = contact.hold;
  return contact.sense * (dot(hold.direction, numbering().get(moved, {hold.node, field})) -
                          movement_of(hold.support, hold.component, actions));
}

// The unknowns at which a grounded term is relaxed.
std::vector<double> PlateSystem::ground_motion(const Term& term, const Actions& actions) const {
  const double movement = movement_of(term.support, term.component, actions);
  std::vector<double> motion = term.ground;
  for (double& entry : motion) entry *= movement;
  return motion;
}

// The loads, and the pull of the springs whose grounded ends have moved.
std::vector<double> PlateSystem::loads_with_ground(const Actions& actions) const {
  std::vector<double> loads = actions.loads;
  const auto may_move = [](const Support& support) {
    return support.offset != ByComponent{} || support.place.diameter;
  };
  if (actions.settlements.empty() && std::ranges::none_of(plate().model().supports, may_move))
    return loads;
  terms_.for_each(Property::stiffness, [&](const Term& term) {
    if (term.support < 0) return;
    const std::vector<Triple> pulls = term.forces(ground_motion(term, actions));
    for (int k = 0; k < count_of(pulls); ++k) numbering().add(loads, term.slots[k], 1, pulls[k]);
  });
  return loads;
}

// A held row keeps only its diagonal entry, so its right-hand side is that times the imposed value.
std::vector<double> PlateSystem::right_hand_side(const Actions& actions) const {
  std::vector<double> rhs = loads_with_ground(actions);
  restraint_.to_node_axes(rhs);
  restraint_.zero_held(rhs);
  std::vector<double> imposed(rhs.size());
  restraint_under(actions).set_held(imposed, actions.share);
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

std::vector<double> PlateSystem::displacements(In solution, const Actions& actions) const {
  std::vector<double> moved(solution.begin(), solution.end());
  // Exactly, whatever an iteration left there.
  restraint_under(actions).set_held(moved, actions.share);
  restraint_.to_plate_axes(moved);
  return moved;
}

std::vector<double> PlateSystem::mode_shape(In solution) const {
  std::vector<double> moved(solution.begin(), solution.end());
  restraint_.zero_held(moved);
  restraint_.to_plate_axes(moved);
  return moved;
}

std::vector<double> PlateSystem::unbalanced_forces(In solution, const Actions& actions) const {
  std::vector<double> forces = terms_.internal_forces(displacements(solution, actions));
  std::ranges::transform(loads_with_ground(actions), forces, forces.begin(), std::minus());
  restraint_.to_node_axes(forces);
  restraint_.zero_held(forces);
  return forces;
}

void PlateSystem::for_each_reaction(In solution, const Actions& actions,
                                    const ReactionVisitor& visit) const {
  std::vector<double> loads = loads_with_ground(actions);
  restraint_.to_node_axes(loads);
  std::vector<double> forces(loads.size());
  for (const auto& [row, col, value] : held_rows_)
    forces[row] += value * solution[col] - (row == col ? loads[row] : 0);
  stiffness_.complete(forces);
  restraint_.to_plate_axes(forces);
  restraint_.share_reactions(forces, [&](Field field, const Hold& hold, const Triple& force) {
    if (hold.support >= 0) visit(hold.support, {hold.node, field}, force);
  });

  const std::vector<double> moved = displacements(solution, actions);
  terms_.for_each(Property::stiffness, [&](const Term& term) {
    if (term.support < 0) return;
    std::vector<double> stretch = gather(term, numbering(), moved);
    std::ranges::transform(ground_motion(term, actions), stretch, stretch.begin(), std::minus());
    const std::vector<Triple> pulls = term.forces(stretch);
    for (int k = 0; k < count_of(pulls); ++k) visit(term.support, term.slots[k], pulls[k]);
  });
}

NumericalError PlateSystem::explained(const NumericalError& error) const {
  if (!error.row) return NumericalError("in {}, {}", numbering().name(), error.what());
  const Slot slot = numbering().slot(*error.row / 3);
  return NumericalError(
      "{} That row is {} at {}. Rigid motions were checked first, so suspect a sliver of "
      "material there, or a support far too soft.",
      error.what(), component_names[3 * slot.field + *error.row % 3],
      PlaceWords(plate().mesh())(plate().mesh().nodes[slot.node]));
}

}  // namespace perfora
