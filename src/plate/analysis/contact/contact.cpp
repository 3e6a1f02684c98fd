#include "plate/analysis/contact/contact.hpp"

#include "plate/analysis/contact/interior_point.hpp"
#include "plate/analysis/contact/tipping.hpp"
#include "plate/analysis/static_system.hpp"
#include "solvers/matrix/vectors.hpp"

namespace perfora {
namespace {

// Of each contact of a system, field by field.
struct ContactValues {
  PerField<std::vector<double>> gaps;
  PerField<std::vector<double>> forces;  // positive where the support pushes
  double travel = 0;                     // the largest translation of any node
  double mean_force = 0;                 // a typical magnitude
};

ContactValues contact_values(const PlateSystem& system, const Actions& actions, In solution) {
  const Numbering& numbering = system.numbering();
  std::map<std::tuple<Index, Index, Field>, Triple> reactions;  // by support, node and field
  system.for_each_reaction(solution, actions, [&](Index support, Slot slot, const Triple& force) {
    if (system.plate().model().supports[support].pushes)
      add_scaled(reactions[{support, slot.node, slot.field}], 1, force);
  });
  std::vector<double> moved = system.displacements(solution, actions);
  system.free_motions().remove_from(moved);  // as in the results
  ContactValues values;
  double n_contacts = 0;
  for (const Field field : numbering.fields()) {
    for (const Contact& contact : system.terms().supports()[field].contacts) {
      const Hold& hold = contact.hold;
      values.gaps[field].push_back(system.gap(contact, field, moved, actions));
      values.forces[field].push_back(
          contact.sense * dot(hold.direction, reactions[{hold.support, hold.node, field}]));
      values.mean_force += std::abs(values.forces[field].back());
      ++n_contacts;
    }
    for (Index node = 0; node < system.plate().n_nodes(); ++node)
      values.travel = std::max(
          values.travel, largest_entry(translation_of(field, numbering.get(moved, {node, field}))));
  }
  // The loads count too, since every contact may be without force.
  values.mean_force =
      (values.mean_force + size_of_loads(system, actions)) / std::max(n_contacts, 1.0);
  return values;
}

bool has_contacts_in(const Model& model, Fields fields) {
  return std::ranges::any_of(model.supports, [&](const Support& support) {
    return support.pushes && fields[field_of(*support.pushes)];
  });
}

// A plain active set creeps along an edge a few nodes at a time. So an interior-point method finds
// the contact first, in some ten factorizations on any mesh, and the active set only finishes.
void find_in_system(const Plate& plate, Fields fields, const Loading& loading,
                    const Settings& settings, Touching& touching) {
  ContactUpdates updates;
  for (bool is_first = true;; is_first = false) {
    const StaticSystem problem(plate, fields, {loading}, touching);
    const PlateSystem& system = problem.system;
    const Actions& actions = problem.actions[0];
    std::vector<double> solution(problem.rhs.size());
    try {
      CheckedSolver solver(settings.solver, system.stiffness(),
                           system.hints(settings.memory_limit));
      solver.require_direct("a support that only pushes");
      solver.solve(problem.rhs, solution);
    } catch (const NumericalError& error) {
      throw system.explained(error);
    }
    Touching next = touching;
    updates.revise(system, actions, solution, next);
    if (next == touching) return;
    updates.begin_round(touching, next);
    if (is_first) {
      const ContactValues values = contact_values(system, actions, solution);
      for (const Field field : system.numbering().fields())
        next[field].assign(next[field].size(), false);
      const PlateSystem open(plate, fields, Pinning::leave_free, Rows::all, {next});
      const Actions on_open = open.actions_of(loading);
      require_standing(open, on_open, loading.name);
      interior_point(open, on_open, system.free_motions().pins(),
                     {values.travel, values.mean_force}, settings, next);
    }
    touching = std::move(next);
  }
}

}  // namespace

Touching find_contact(const Plate& plate, const Loading& loading, const Settings& settings) {
  Touching touching;
  if (!has_contacts(plate.model())) return touching;
  for (const Field field : both_fields)
    touching[field].assign(supports_of(plate, field).contacts.size(), true);
  for (const Fields fields : systems_for(plate.model(), {true, true})) {
    if (has_contacts_in(plate.model(), fields))
      find_in_system(plate, fields, loading, settings, touching);
  }
  return touching;
}

void ContactUpdates::revise(const PlateSystem& system, const Actions& actions, In solution,
                            Touching& touching) const {
  // Of the mean force, or of the largest displacement. It widens as the rounds go by, since a node
  // that just touches with no force could otherwise come and go for ever.
  const double slack = 1e-8 * std::pow(1.15, count_of(tried_));
  const ContactValues values = contact_values(system, actions, solution);
  for (const Field field : system.numbering().fields()) {
    for (std::size_t k = 0; k < touching[field].size(); ++k) {
      if (touching[field][k]) {
        touching[field][k] = values.forces[field][k] >= -slack * values.mean_force;
      } else {
        touching[field][k] = values.gaps[field][k] < -slack * values.travel;
      }
    }
  }
}

// Changing every wrong contact at once can go round in a cycle. Changing just the first cannot
// (Murty, 1974).
void ContactUpdates::begin_round(const Touching& now, Touching& next) {
  tried_.push_back(now);
  has_cycled_ = has_cycled_ || std::ranges::count(tried_, next) > 0;
  if (has_cycled_) {
    const Field field = now[membrane] != next[membrane] ? membrane : bending;
    const auto first =
        std::mismatch(now[field].begin(), now[field].end(), next[field].cbegin()).first;
    next = now;
    next[field][first - now[field].begin()].flip();
  }
  constexpr int most_rounds = 80;  // by when the slack is still under 0.1%
  if (count_of(tried_) <= most_rounds) return;
  throw NumericalError(
      "the contact with the supports that only push does not settle in {} rounds. The plate may be "
      "about to tip; support it at one more place.",
      most_rounds);
}

void read_contacts(const PlateSystem& system, const Actions& actions, In solution,
                   StaticResult& result) {
  if (!has_contacts(system.plate().model())) return;
  const ContactValues values = contact_values(system, actions, solution);
  for (const Field field : system.numbering().fields()) {
    const std::vector<Contact>& contacts = system.terms().supports()[field].contacts;
    for (std::size_t k = 0; k < contacts.size(); ++k) {
      const std::string& name = system.plate().model().supports[contacts[k].hold.support].name;
      auto named = std::ranges::find(result.contacts, name, &Named<ContactState>::name);
      if (named == result.contacts.end()) named = result.contacts.insert(named, {name, {}});
      ContactState& state = named->value;
      state.extent += contacts[k].extent;
      if (contacts[k].touches) {
        state.touching += contacts[k].extent;
        state.touching_nodes.push_back(contacts[k].hold.node);
      } else {
        state.open_nodes.push_back(contacts[k].hold.node);
        state.lift = std::max(state.lift, values.gaps[field][k]);
      }
    }
  }
}

}  // namespace perfora
