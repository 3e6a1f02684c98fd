#include "plate/analysis/static.hpp"

#include "core/stopwatch.hpp"
#include "plate/analysis/contact/contact.hpp"
#include "plate/analysis/static_reading.hpp"
#include "plate/analysis/static_system.hpp"
#include "plate/stress/cautions.hpp"

namespace perfora {
namespace {

// Consecutive load cases, under which the same contacts touch. They share their factorizations.
struct Batch {
  Index first = 0;
  std::vector<Loading> loadings;
  Touching touching;
};

// Solves one system, and fills in its fields' displacements, reactions and supports.
void solve_fields(const Plate& plate, Fields fields, const Batch& batch, const Settings& settings,
                  Results& results, std::vector<PlateState>& states,
                  PerField<FieldSupports>& supports) {
  Stopwatch watch;
  settings.progress("Assembling");
  const StaticSystem problem(plate, fields, batch.loadings, batch.touching);
  const PlateSystem& system = problem.system;
  const std::size_t n = system.numbering().n_unknowns();
  results.timings.assemble += watch.lap();
  const std::vector<double> solutions = solve_static(problem, settings, results);
  results.timings.solve += watch.lap();
  for (std::size_t k = 0; k < states.size(); ++k) {
    take_solution(system, problem.actions[k], In(solutions).subspan(k * n, n), states[k],
                  results.load_cases[batch.first + k]);
  }
  for (const Field field : system.numbering().fields())
    supports[field] = system.terms().supports()[field];
  results.timings.recover += watch.lap();
}

void run_batch(const Plate& plate, const Batch& batch, const Settings& settings, Results& results,
               std::vector<Named<Warning>>& warnings) {
  std::vector<PlateState> states(batch.loadings.size());
  PerField<FieldSupports> supports;
  for (const Fields fields : systems_for(plate.model(), results.solved))
    solve_fields(plate, fields, batch, settings, results, states, supports);

  const Stopwatch watch;
  settings.progress("Recovering stresses");
  for (std::size_t k = 0; k < states.size(); ++k) {
    PlateState state = std::move(states[k]);
    const Loading& loading = batch.loadings[k];
    StaticResult& result = results.load_cases[batch.first + k];
    const Sites sites(plate, plate.model().load_cases[batch.first + k]);
    recover_stresses(plate, sites, supports, loading, state);
    std::vector<Warning> own = read_result(plate, sites, supports, loading, state, result);
    if (std::optional<Warning> warning = large_deflection(plate, result)) {
      warning->message += R"( Add "large_deflection": true to the analysis.)";
      own.insert(own.begin(), *warning);
    }
    for (Warning& warning : own) warnings.push_back({loading.name, std::move(warning)});
  }
  results.timings.recover += watch.seconds();
}

}  // namespace

Results run_static(const Plate& plate, const Settings& settings) {
  Stopwatch watch;
  const Model& model = plate.model();
  check_probes(plate);
  const Batch all{.loadings = loadings_of(plate)};
  Results results{.solved =
                      needed_for(model, {is_loaded(model, membrane), is_loaded(model, bending)})};
  for (const LoadCase& load_case : model.load_cases) results.load_cases.push_back({load_case.name});
  results.timings.assemble += watch.lap();

  std::vector<Named<Warning>> warnings;
  if (has_contacts(model)) {
    for (Index k = 0; k < count_of(all.loadings); ++k) {
      watch.lap();
      const Batch one{k, {all.loadings[k]}, find_contact(plate, all.loadings[k], settings)};
      results.timings.solve += watch.lap();
      run_batch(plate, one, settings, results, warnings);
    }
  } else {
    run_batch(plate, all, settings, results, warnings);
  }
  add_warnings(warnings, results);
  if (results.solves.empty()) results.warnings.push_back(no_load());
  return results;
}

}  // namespace perfora
