#include "iterative/checked_solve.hpp"

#include <algorithm>
#include <array>

#include "core/stopwatch.hpp"
#include "iterative/catalog.hpp"

namespace perfora {

SolveRecord checked_solve(const Spec& spec, const BlockMatrix& a, const Hints& hints, In b, Out x) {
  const Spec chosen = choose_solver(spec, hints);
  const SolverEntry& entry = find_named(solver_catalog(), chosen.name, "solver");
  const std::size_t n = a.n_unknowns();
  SolveRecord record{.solver = entry.name, .n_unknowns = a.n_unknowns()};

  Stopwatch watch;
  const std::unique_ptr<Solver> solver = entry.make(a, hints, Options(chosen, entry.options));
  record.setup_seconds = watch.lap();
  record.report = solver->solve(b, x, static_cast<int>(b.size() / n));
  record.solve_seconds = watch.lap();
  record.costs = solver->costs();

  Residual& worst = record.residual;
  for (std::size_t first = 0; first < b.size(); first += n) {
    const Residual residual = true_residual(a, b.subspan(first, n), x.subspan(first, n));
    worst = {std::max(worst.relative, residual.relative), std::max(worst.largest, residual.largest),
             std::max(worst.backward_error, residual.backward_error)};
  }
  if (worst.backward_error >= rounding_floor) {
    throw NumericalError("{} left a residual of {:.1e}, with a backward error of {:.1e}",
                         record.solver, worst.relative, worst.backward_error);
  }
  return record;
}

std::vector<Warning> warnings_of(const SolveRecord& record) {
  if (record.report.stop != Stop::floor) return {};
  return {{"residual-floor",
           fmt::format("{} stopped at a residual of {:.1e}, the least that rounding allows here. "
                       "The backward error is {:.1e}, so the answer stands.",
                       record.solver, record.residual.relative, record.residual.backward_error)}};
}

std::string_view name_of(Stop stop) {
  constexpr std::array names = {"converged", "floor", "iteration-limit", "breakdown"};
  return names.at(static_cast<std::size_t>(stop));
}

}  // namespace perfora
