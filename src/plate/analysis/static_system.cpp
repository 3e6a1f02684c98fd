#include "plate/analysis/static_system.hpp"

#include "plate/analysis/rounding.hpp"

namespace perfora {

StaticSystem::StaticSystem(const Plate& plate, Fields fields, const std::vector<Loading>& loadings,
                           const Touching& touching)
    : system(plate, fields, Pinning::pin_free_motions, Rows::shared_among_ranks, {touching}) {
  for (const Loading& loading : loadings) {
    actions.push_back(system.actions_of(loading));
    system.free_motions().require_balance(actions.back().loads, loading.name);
    const std::vector<double> one = system.right_hand_side(actions.back());
    rhs.insert(rhs.end(), one.begin(), one.end());
  }
}

std::vector<double> solve_static(const StaticSystem& problem, const Settings& settings,
                                 Results& results) {
  const PlateSystem& system = problem.system;
  const std::size_t n = system.numbering().n_unknowns();
  settings.progress(fmt::format("Solving {} unknowns in {}",
                                with_commas(system.stiffness().n_unknowns()),
                                system.numbering().name()));
  std::vector<double> solutions(problem.rhs.size());
  try {
    CheckedSolver solver(settings.solver, system.stiffness(), system.hints(settings.memory_limit));
    solver.solve(problem.rhs, solutions);
    for (std::size_t k = 0; k < problem.actions.size(); ++k) {
      restore_balance(system, problem.actions[k], solver, In(problem.rhs).subspan(k * n, n),
                      Out(solutions).subspan(k * n, n));
    }
    note_solve(system, solver.record(), results);
  } catch (const NumericalError& error) {
    throw system.explained(error);
  }
  return solutions;
}

void note_solve(const PlateSystem& system, SolveRecord record, Results& results) {
  record.field = system.numbering().name();
  std::vector<Warning> warnings = warnings_of(record);
  results.solves.push_back(std::move(record));
  if (const FreeMotions& free = system.free_motions(); !free.all().empty()) {
    warnings.push_back(
        {"free-motion", free.describe(free.all()) +
                            ". The loads balance, so the mean of that motion was removed."});
  }
  for (Warning& warning : warnings) {
    if (std::ranges::count(results.warnings, warning.message, &Warning::message) == 0)
      results.warnings.push_back(std::move(warning));
  }
}

}  // namespace perfora
