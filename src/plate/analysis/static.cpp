#include "plate/analysis/static.hpp"

#include "core/stopwatch.hpp"
#include "plate/analysis/equilibrium.hpp"
#include "plate/stress/cautions.hpp"
#include "plate/stress/readings.hpp"
#include "plate/stress/recovery.hpp"
#include "plate/system/terms/polish.hpp"
#include "solvers/direct/catalog.hpp"

namespace perfora {
namespace {

// Factors a second time, so only where a direct solve has left the loads out of balance.
void polish_if_needed(const StaticSystem& problem, const Settings& settings, Out solutions) {
  const FieldSystem& system = problem.system;
  const std::size_t n = system.stiffness().n_unknowns();
  std::unique_ptr<Factorization> factor;
  for (std::size_t k = 0; k < problem.loads.size(); ++k) {
    const Out solution = solutions.subspan(k * n, n);
    if (imbalance_of(system, problem.loads[k], solution) < 3e-7) continue;
    if (!factor)
      factor = factorize(settings.solver, system.stiffness(), system.hints(settings.memory_limit));
    polish(system, *factor, problem.loads[k], solution);
  }
}

// `singularity` names the cause, if any, that makes the stress at a point grow without limit.
std::vector<Warning> judge(const Plate& plate, StaticResult& result,
                           const std::function<std::optional<std::string>(Point)>& singularity) {
  std::vector<Warning> warnings;
  if (const auto warning = large_deflection(plate, result)) warnings.push_back(*warning);
  if (result.imbalance > 1e-5) {
    warnings.push_back(
        {"imbalance",
         fmt::format("the reactions miss the loads by {:.1e} of their size.", result.imbalance)});
  }
  const auto cause =
      is_even_at_peak(plate, result) ? std::nullopt : singularity(result.von_mises.at);
  if (!cause) {
    result.regular_peak = result.von_mises.value;
    return warnings;
  }
  result.peak_is_singular = true;
  warnings.push_back(
      {"singular-peak",
       fmt::format("the peak stress is at {}, near {}, where it grows without limit as the "
                   "mesh is refined. Round or spread it, or judge the stress a little way off.",
                   *cause, to_string(result.von_mises.at))});
  const auto on_holes = std::ranges::max_element(result.openings, {}, &Peak::value);
  if (on_holes != result.openings.end() && !singularity(on_holes->at))
    result.regular_peak = on_holes->value;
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

}  // namespace

std::vector<Loading> loadings_of(const Plate& plate) {
  std::vector<Loading> loadings;
  for (const LoadCase& load_case : plate.model().load_cases)
    loadings.push_back(loading_of(plate, load_case));
  return loadings;
}

StaticSystem::StaticSystem(const Plate& plate, Field field, const std::vector<Loading>& loadings)
    : system(plate, field, Pinning::pin_free_motions, ranks::share_of(plate.n_nodes())) {
  for (const Loading& loading : loadings) {
    loads.push_back(nodal_loads(plate, field, loading));
    system.free_motions().require_balance(loads.back(), loading.name);
    const std::vector<double> one = system.right_hand_side(loads.back());
    rhs.insert(rhs.end(), one.begin(), one.end());
  }
}

std::vector<double> solve_static(const StaticSystem& problem, const Settings& settings,
                                 Results& results) {
  const FieldSystem& system = problem.system;
  settings.progress(fmt::format("Solving {} unknowns in {}",
                                with_commas(system.stiffness().n_unknowns()),
                                field_names[system.field()]));
  std::vector<double> solutions(problem.rhs.size());
  try {
    results.solves.push_back(checked_solve(settings.solver, system.stiffness(),
                                           system.hints(settings.memory_limit), problem.rhs,
                                           solutions));
    if (results.solves.back().report.residuals.empty() &&
        results.solves.back().residual.relative > 1e-8)
      polish_if_needed(problem, settings, solutions);
  } catch (const NumericalError& error) {
    throw system.explained(error);
  }
  results.solves.back().field = field_names[system.field()];
  std::ranges::move(warnings_of(results.solves.back()), std::back_inserter(results.warnings));
  if (const FreeMotions& free = system.free_motions(); !free.all().empty()) {
    results.warnings.push_back(
        {"free-motion", free.describe(free.all()) +
                            ". The loads balance, so the mean of that motion was removed."});
  }
  return solutions;
}

Results run_static(const Plate& plate, const Settings& settings) {
  Stopwatch watch;
  const Model& model = plate.model();
  const std::size_t n = 3 * plate.mesh().nodes.size();
  const Sites sites(plate);
  const Readings readings(plate, sites);
  const std::vector<Loading> loadings = loadings_of(plate);
  Results results{.solved = {is_loaded(model, membrane), is_loaded(model, bending)}};
  for (const LoadCase& load_case : model.load_cases) results.load_cases.push_back({load_case.name});

  std::vector<PlateState> states(loadings.size());
  PerField<FieldSupports> supports;
  for (const Field field : both_fields) {
    if (!results.solved[field]) continue;
    settings.progress(fmt::format("Assembling {}", field_names[field]));
    const StaticSystem problem(plate, field, loadings);
    results.timings.assemble += watch.lap();
    const std::vector<double> solutions = solve_static(problem, settings, results);
    results.timings.solve += watch.lap();
    for (std::size_t k = 0; k < states.size(); ++k) {
      const In solution = In(solutions).subspan(k * n, n);
      states[k].edge_reactions[field] =
          add_reactions(problem.system, problem.loads[k], solution, results.load_cases[k]);
      states[k].displacement[field] = problem.system.displacements(solution);
      problem.system.free_motions().remove_from(states[k].displacement[field]);
    }
    supports[field] = problem.system.supports();
    results.timings.recover += watch.lap();
  }

  settings.progress("Recovering stresses");
  std::vector<Named<Warning>> warnings;
  for (std::size_t k = 0; k < states.size(); ++k) {
    PlateState state = std::move(states[k]);
    state.shear.resize(sites.count());
    for (const Field field : both_fields) {
      state.displacement[field].resize(n);
      state.stress[field].resize(sites.count());
      if (!results.solved[field]) continue;
      average_stresses(plate, sites, field, supports[field], loadings[k], state);
      fit_edge_stresses(plate, sites, field, supports[field], loadings[k], state);
    }
    if (results.solved[bending]) find_shear_forces(plate, sites, state);
    readings.read(state, results.load_cases[k]);
    const auto singularity = [&](Point p) {
      std::optional<std::string> cause;
      for (const Field field : both_fields) {
        if (results.solved[field] && !cause)
          cause = singularity_near(plate, field, supports[field], loadings[k], p);
      }
      return cause;
    };
    for (Warning& warning : judge(plate, results.load_cases[k], singularity))
      warnings.push_back({loadings[k].name, std::move(warning)});
  }
  add_warnings(warnings, results);
  if (results.solves.empty())
    results.warnings.push_back({"no-load", "nothing loads the plate, so every result is zero."});
  results.timings.recover += watch.lap();
  return results;
}

}  // namespace perfora
