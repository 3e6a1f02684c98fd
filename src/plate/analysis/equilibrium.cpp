#include "plate/analysis/equilibrium.hpp"

#include "plate/stress/state.hpp"
#include "plate/system/terms/springs.hpp"

namespace perfora {
namespace {

// Sums nodal forces about the plate's middle, where the moments lose no digits.
class Sum {
 public:
  Sum(const Mesh& mesh, Field field, const Box& box) : mesh_(mesh), field_(field), box_(box) {}

  void add(Index node, const Triple& force) {
    add_scaled(total_, 1, resultant_of(field_, force, mesh_.nodes[node] - box_.center()));
    size_ += as_force(force);
  }
  void add_all(In forces) {
    for (Index node = 0; node < count_of(mesh_.nodes); ++node)
      add(node, {forces[3 * node], forces[3 * node + 1], forces[3 * node + 2]});
  }

  void add_to(Resultant& resultant) const {
    const auto [a, b, c] = resultant_of(field_, total_, box_.center());
    add_scaled(resultant.force, 1, field_ == membrane ? Triple{a, b, 0} : Triple{0, 0, a});
    add_scaled(resultant.moment, 1, field_ == membrane ? Triple{0, 0, c} : Triple{b, c, 0});
  }

  double size() const { return size_; }
  double net() const { return as_force(total_); }

 private:
  double as_force(const Triple& t) const {
    const double pair = norm(pair_of(field_, t));
    const double single = std::abs(t[single_unknown(field_)]);
    return field_ == membrane ? pair + single / box_.diagonal() : single + pair / box_.diagonal();
  }

  const Mesh& mesh_;
  Field field_;
  Box box_;
  Triple total_{};
  double size_ = 0;
};

// Calls visit(support, node, force), for the holds and for the springs.
void for_each_reaction(const FieldSystem& system, In loads, In solution,
                       const std::function<void(Index, Index, const Triple&)>& visit) {
  system.restraint().share_reactions(system.reactions(solution, loads),
                                     [&](const Hold& hold, const Triple& force) {
                                       if (hold.support >= 0) visit(hold.support, hold.node, force);
                                     });
  const std::vector<double> moved = system.displacements(solution);
  const auto visit_spring = [&](Index support, Index c, const ElementMatrix& k) {
    const Cell& cell = system.plate().mesh().cells[c];
    const ElementVector q = gather(cell, moved);
    for (int i = 0; i < cell.size(); ++i) {
      visit(support, cell.node[i],
            {-dot(k[3 * i], q), -dot(k[3 * i + 1], q), -dot(k[3 * i + 2], q)});
    }
  };
  for_each_spring(system.plate(), system.field(), system.supports(), visit_spring);
}

EdgeReactions sum_reactions(const FieldSystem& system, In loads, In solution,
                            StaticResult& result) {
  const Plate& plate = system.plate();
  const Mesh& mesh = plate.mesh();
  const std::vector<Support>& supports = plate.model().supports;
  const Sum empty(mesh, system.field(), box_around(mesh.nodes));
  Sum balance = empty;
  balance.add_all(loads);
  balance.add_to(result.applied);

  EdgeReactions on_edges;
  std::vector<Sum> by_support(supports.size(), empty);
  for_each_reaction(system, loads, solution, [&](Index support, Index node, const Triple& force) {
    by_support[support].add(node, force);
    balance.add(node, force);
    if (!plate.place_of_support(support).edges.empty()) add_scaled(on_edges[node], 1, force);
  });
  for (std::size_t s = 0; s < supports.size(); ++s) {
    by_support[s].add_to(result.reactions);
    auto named = std::ranges::find(result.supports, supports[s].name, &Named<Resultant>::name);
    if (named == result.supports.end())
      named = result.supports.insert(named, {supports[s].name, {}});
    by_support[s].add_to(named->value);
  }

  // A support that shifts the plate rigidly leaves nothing but rounding, so that counts for size.
  Sum imposed = empty;
  imposed.add_all(system.right_hand_side(loads));
  const double size = balance.size() / 2 + 1e-6 * imposed.size();
  const double imbalance = size > 0 ? balance.net() / size : 0;
  result.load_size += size;
  result.imbalance = std::max(result.imbalance, imbalance);
  return on_edges;
}

}  // namespace

double imbalance_of(const FieldSystem& system, In loads, In solution) {
  StaticResult result;
  sum_reactions(system, loads, solution, result);
  return result.imbalance;
}

EdgeReactions add_reactions(const FieldSystem& system, In loads, In solution,
                            StaticResult& result) {
  EdgeReactions on_edges = sum_reactions(system, loads, solution, result);
  if (result.imbalance < 1e-3) return on_edges;
  throw NumericalError(
      "in {}, the reactions miss the loads by {:.1e} of their size. Tighten an iterative "
      "solver's tolerance; with a direct one, look for slivers of metal, or use Mindlin's theory.",
      field_names[system.field()], result.imbalance);
}

}  // namespace perfora
