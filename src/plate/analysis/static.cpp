#include "plate/analysis/static.hpp"

#include "core/stopwatch.hpp"
#include "plate/analysis/equilibrium.hpp"
#include "plate/analysis/static_system.hpp"
#include "plate/stress/beam_stress.hpp"
#include "plate/stress/cautions.hpp"
#include "plate/stress/readings.hpp"
#include "plate/stress/recovery.hpp"
#include "plate/stress/trust/points.hpp"
#include "plate/stress/trust/singular.hpp"

namespace perfora {
namespace {

// Marks the peaks that depend on the mesh, and gives a load case's warnings.
std::vector<Warning> judge(const Plate& plate, const Sites& sites, Fields solved,
                           const PerField<FieldSupports>& supports, const Loading& loading,
                           const PlateState& state, StaticResult& result) {
  std::vector<Warning> warnings;
  if (const auto warning = large_deflection(plate, result)) warnings.push_back(*warning);
  if (result.imbalance > 1e-5) {
    warnings.push_back(
        {"imbalance",
         fmt::format("the reactions miss the loads by {:.1e} of their size.", result.imbalance)});
  }
  std::vector<Joint> joints;
  for (const Field field : both_fields) {
    if (!solved[field]) continue;
    const PointEffects effects =
        point_effects(plate, field, supports[field], loading, state.displacement[field],
                      state.point_reactions[field]);
    if (const auto warning = mark_point_effects(field, effects, result))
      warnings.push_back(*warning);
    std::ranges::copy(suspect_joints(plate, sites, field, supports[field], loading),
                      std::back_inserter(joints));
  }
  if (const auto warning = mark_singular_peaks(plate, joints, result)) warnings.push_back(*warning);
  return warnings;
}

// A warning that several load cases share is given once, with all their names.
void add_warnings(const std::vector<Named<Warning>>& by_load_case, Results& results) {
  std::map<std::string, Names> names_of;
  for (const auto& [name, warning] : by_load_case)
    names_of[warning.message].push_back(fmt::format("\"{}\"", name));
  for (auto [name, warning] : by_load_case) {
    const Names names = std::exchange(names_of[warning.message], {});
    if (names.empty()) continue;
    if (!name.empty()) warning.message = fmt::format("in {}, {}", list_of(names), warning.message);
    results.warnings.push_back(std::move(warning));
  }
}

// Solves one system, and fills in its fields' displacements, reactions and supports.
void solve_fields(const Plate& plate, Fields fields, const std::vector<Loading>& loadings,
                  const Settings& settings, Results& results, std::vector<PlateState>& states,
                  PerField<FieldSupports>& supports) {
  Stopwatch watch;
  settings.progress("Assembling");
  const StaticSystem problem(plate, fields, loadings);
  const PlateSystem& system = problem.system;
  const Numbering& numbering = system.numbering();
  results.timings.assemble += watch.lap();
  const std::vector<double> solutions = solve_static(problem, settings, results);
  results.timings.solve += watch.lap();
  for (std::size_t k = 0; k < states.size(); ++k) {
    const In solution = In(solutions).subspan(k * numbering.n_unknowns(), numbering.n_unknowns());
    Balance balance = checked_balance(system, problem.actions[k], solution);
    add_balance(plate.model(), balance, results.load_cases[k]);
    std::vector<double> moved = system.displacements(solution, problem.actions[k]);
    system.free_motions().remove_from(moved);
    for (const Field field : numbering.fields()) {
      states[k].displacement[field] = numbering.part(moved, field);
      states[k].edge_reactions[field] = std::move(balance.on_edges[field]);
      states[k].point_reactions[field] = std::move(balance.at_points[field]);
    }
  }
  for (const Field field : numbering.fields()) supports[field] = system.terms().supports()[field];
  results.timings.recover += watch.lap();
}

}  // namespace

Results run_static(const Plate& plate, const Settings& settings) {
  Stopwatch watch;
  const Model& model = plate.model();
  const std::size_t n = 3 * plate.mesh().nodes.size();
  Readings(plate, Sites(plate));  // to refuse a misplaced probe before the solve
  const std::vector<Loading> loadings = loadings_of(plate);
  Results results{.solved =
                      needed_for(model, {is_loaded(model, membrane), is_loaded(model, bending)})};
  for (const LoadCase& load_case : model.load_cases) results.load_cases.push_back({load_case.name});

  results.timings.assemble += watch.lap();
  std::vector<PlateState> states(loadings.size());
  PerField<FieldSupports> supports;
  for (const Fields fields : systems_for(model, results.solved))
    solve_fields(plate, fields, loadings, settings, results, states, supports);
  watch.lap();

  settings.progress("Recovering stresses");
  std::vector<Named<Warning>> warnings;
  for (std::size_t k = 0; k < states.size(); ++k) {
    PlateState state = std::move(states[k]);
    add_beam_reactions(plate, loadings[k], state);
    const Sites sites(plate, model.load_cases[k]);
    state.shear.resize(sites.count());
    for (const Field field : both_fields) {
      state.displacement[field].resize(n);
      state.stress[field].resize(sites.count());
      if (!results.solved[field]) continue;
      average_stresses(plate, sites, field, supports[field], loadings[k], state);
      fit_edge_stresses(plate, sites, field, supports[field], loadings[k], state);
    }
    if (results.solved[bending]) find_shear_forces(plate, sites, state);
    Readings(plate, sites).read(supports, loadings[k], state, results.load_cases[k]);
    read_stiffeners(plate, loadings[k], state, results.load_cases[k]);
    for (Warning& warning :
         judge(plate, sites, results.solved, supports, loadings[k], state, results.load_cases[k]))
      warnings.push_back({loadings[k].name, std::move(warning)});
  }
  add_warnings(warnings, results);
  if (results.solves.empty())
    results.warnings.push_back({"no-load", "nothing loads the plate, so every result is zero."});
  results.timings.recover += watch.lap();
  return results;
}

}  // namespace perfora
