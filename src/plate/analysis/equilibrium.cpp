#include "plate/analysis/equilibrium.hpp"

#include "plate/analysis/rounding.hpp"
#include "plate/system/junctions/junction_springs.hpp"

namespace perfora {
namespace {

// Sums nodal forces about the plate's middle, where the moments lose no digits.
class ForceSum {
 public:
  ForceSum(const Mesh& mesh, const Box& box)
      : mesh_(mesh), middle_(box.center()), span_(box.diagonal()) {}

  void add(Slot slot, const Triple& force, double share_in_size = 1) {
    const Point offset = mesh_.nodes[slot.node] - middle_;
    add_scaled(total_[slot.field], 1, resultant_of(slot.field, force, offset));
    size_ += share_in_size * as_force(slot.field, force);
  }
  void add_all(const Numbering& numbering, In forces, double share_in_size = 1) {
    for (Index block = 0; block < numbering.n_blocks(); ++block)
      add(numbering.slot(block), numbering.get(forces, numbering.slot(block)), share_in_size);
  }

  Resultant about_origin() const {
    Resultant sum;
    for (const Field field : both_fields) {
      const Triple total = resultant_of(field, total_[field], middle_);
      add_scaled(sum.force, 1, translation_of(field, total));
      add_scaled(sum.moment, 1, rotation_of(field, total));
    }
    return sum;
  }

  double size() const { return size_; }
  double net() const {
    return as_force(membrane, total_[membrane]) + as_force(bending, total_[bending]);
  }

 private:
  double as_force(Field field, const Triple& load) const {
    return length_of(translation_of(field, load)) + length_of(rotation_of(field, load)) / span_;
  }

  const Mesh& mesh_;
  Point middle_;
  double span_;
  PerField<Triple> total_{};
  double size_ = 0;
};

void add_resultant(Resultant& sum, const Resultant& term) {
  add_scaled(sum.force, 1, term.force);
  add_scaled(sum.moment, 1, term.moment);
}

// The opening that a support acts on at a node, by (support, node). A symmetry plane that ends on
// a hole does not act on it.
std::map<std::pair<Index, Index>, Index> supported_openings(const Plate& plate) {
  const Mesh& mesh = plate.mesh();
  std::map<std::pair<Index, Index>, Index> openings;
  for (Index s = 0; s < count_of(plate.model().supports); ++s) {
    const Selection& place = plate.place_of_support(s);
    for (Index e = 0; e < count_of(mesh.edges); ++e) {
      const Edge& edge = mesh.edges[e];
      const Index opening = mesh.parts.labels[edge.label].opening;
      if (opening < 0) continue;
      const bool on_edge = std::ranges::binary_search(place.edges, e);
      for (const Index node : {edge.from, edge.to}) {
        if (on_edge || std::ranges::binary_search(place.nodes, node)) openings[{s, node}] = opening;
      }
    }
  }
  return openings;
}

void add_to_opening(const Mesh& mesh, Index opening, Slot slot, const Triple& force,
                    Resultant& sum) {
  const Point offset = mesh.nodes[slot.node] - mesh.parts.openings[opening].center;
  const Triple total = resultant_of(slot.field, force, offset);
  add_resultant(sum, {translation_of(slot.field, total), rotation_of(slot.field, total)});
}

std::vector<JunctionReaction> junction_reactions(const PlateSystem& system, const Actions& actions,
                                                 In solution) {
  std::vector<JunctionReaction> all;
  if (system.plate().junctions().empty()) return all;
  for_each_junction_reaction(system.plate(), actions.on_tiles, actions.share, system.numbering(),
                             system.displacements(solution, actions),
                             [&](const JunctionReaction& one) { all.push_back(one); });
  return all;
}

}  // namespace

LoadSum sum_of_loads(const Terms& terms, In loads) {
  const Mesh& mesh = terms.plate().mesh();
  ForceSum sum(mesh, box_around(mesh.nodes));
  sum.add_all(terms.numbering(), loads);
  return {sum.about_origin(), sum.size()};
}

Balance balance_of(const PlateSystem& system, const Actions& actions, In solution) {
  const Plate& plate = system.plate();
  const ForceSum empty(plate.mesh(), box_around(plate.mesh().nodes));
  ForceSum all = empty;
  std::vector<double> applied = actions.loads;
  for (std::size_t k = 0; k < actions.from_slopes.size(); ++k) applied[k] -= actions.from_slopes[k];
  const std::vector<JunctionReaction> condensed = junction_reactions(system, actions, solution);
  for (const JunctionReaction& one : condensed)
    system.numbering().add(applied, one.slot, -1, one.among_loads);
  all.add_all(system.numbering(), applied);
  Balance balance{.applied = all.about_origin()};
  // These have no net force. Their moment is that of the in-plane forces on the deflected shape.
  // They count a little toward the size, for a buckled plate may have no other transverse forces.
  constexpr double share_of_slope_forces = 0.01;
  if (!actions.from_slopes.empty())
    all.add_all(system.numbering(), actions.from_slopes, share_of_slope_forces);

  std::vector<ForceSum> by_support(plate.model().supports.size(), empty);
  const auto openings = supported_openings(plate);
  balance.on_openings.resize(plate.mesh().parts.openings.size());
  system.for_each_reaction(solution, actions, [&](Index support, Slot slot, const Triple& force) {
    by_support[support].add(slot, force);
    all.add(slot, force);
    if (const auto found = openings.find({support, slot.node}); found != openings.end())
      add_to_opening(plate.mesh(), found->second, slot, force, balance.on_openings[found->second]);
    if (!plate.place_of_support(support).edges.empty())
      add_scaled(balance.on_edges[slot.field][slot.node], 1, force);
    if (std::ranges::binary_search(plate.place_of_support(support).nodes, slot.node))
      add_scaled(balance.at_points[slot.field][slot.node], 1, force);
  });
  for (const JunctionReaction& one : condensed) {
    by_support[one.support].add(one.slot, one.force);
    all.add(one.slot, one.force);
    if (one.opening >= 0)
      add_to_opening(plate.mesh(), one.opening, one.slot, one.force,
                     balance.on_openings[one.opening]);
  }
  for (const Field field : system.numbering().fields()) {
    for (const Contact& contact : system.terms().supports()[field].contacts) {
      if (!plate.place_of_support(contact.hold.support).edges.empty())
        balance.on_edges[field].try_emplace(contact.hold.node);  // with no force, if it is open
    }
  }
  for (const ForceSum& sum : by_support) balance.by_support.push_back(sum.about_origin());

  ForceSum imposed = empty;
  imposed.add_all(system.numbering(), system.right_hand_side(actions));
  balance.size = all.size() / 2 + share_of_imposed_forces * imposed.size();
  balance.imbalance = balance.size > 0 ? all.net() / balance.size : 0;
  return balance;
}

Balance checked_balance(const PlateSystem& system, const Actions& actions, In solution) {
  constexpr double most_imbalance = 1e-3;  // a tenth of the error that a peak is allowed
  Balance balance = balance_of(system, actions, solution);
  if (balance.imbalance < most_imbalance) return balance;
  throw NumericalError(
      "in {}, the reactions miss the loads by {:.1e} of their size. Tighten an iterative "
      "solver's tolerance; with a direct one, look for slivers of material, or use Mindlin's "
      "theory.",
      system.numbering().name(), balance.imbalance);
}

void add_balance(const Model& model, const Balance& balance, StaticResult& result) {
  add_resultant(result.applied, balance.applied);
  result.by_support.resize(model.supports.size());
  for (std::size_t s = 0; s < model.supports.size(); ++s) {
    add_resultant(result.by_support[s], balance.by_support[s]);
    const std::string& name = model.supports[s].name;
    auto named = std::ranges::find(result.supports, name, &Named<Resultant>::name);
    if (named == result.supports.end()) named = result.supports.insert(named, {name, {}});
    add_resultant(named->value, balance.by_support[s]);
    add_resultant(result.reactions, balance.by_support[s]);
  }
  result.on_openings.resize(balance.on_openings.size());
  for (std::size_t k = 0; k < balance.on_openings.size(); ++k)
    add_resultant(result.on_openings[k], balance.on_openings[k]);
  result.load_size += balance.size;
  result.imbalance = std::max(result.imbalance, balance.imbalance);
}

}  // namespace perfora
