#include "solvers/linear/checked_solve.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "core/stopwatch.hpp"
#include "solvers/linear/catalog.hpp"
#include "solvers/matrix/stopping.hpp"

namespace perfora {
namespace {

// Bounds on the lowest eigenvalue of the diagonally scaled matrix. Rounding the entries moves it by
// about 1e-16; a thin cantilever of a thousand elements has 1e-12.
constexpr double singular_below = 1e-15;
constexpr double ill_conditioned_below = 1e-12;

// A singular matrix can slip through a factorization on a pivot of rounding noise, and leave a tiny
// backward error too. But the solution is then a motion v that costs no energy: vᵀAv / vᵀDv ≈ 0.
void look_for_free_motion(const BlockMatrix& a, In motion, SolveRecord& record) {
  std::vector<double> scaled = diagonal_of(a);
  for (std::size_t i = 0; i < scaled.size(); ++i) {
    scaled[i] = std::sqrt(std::abs(scaled[i])) * motion[i];
  }
  const double length = Stopping{}.norm(scaled);
  if (length == 0 || !std::isfinite(length)) return;
  std::vector<double> force(motion.size());
  multiply(a, motion, force);
  double quotient = 0;
  for (std::size_t i = 0; i < force.size(); ++i)
    quotient += motion[i] / length * (force[i] / length);
  record.eigenvalue_bound = std::min(record.eigenvalue_bound, quotient);
  if (quotient >= singular_below) return;
  const Index row = largest_row(scaled);
  record.failure =
      NumericalError(
          "the matrix is {}; that motion is largest at row {}. Look for a missing support.",
          quotient < -singular_below ? "indefinite: one motion has negative energy"
                                     : "singular to working precision: one motion costs no energy",
          row + 1)
          .at_row(row);
}

// A load in balance does not stir a free motion, but a random one does.
std::vector<double> response_to_noise(const BlockMatrix& a, Solver& solver) {
  std::mt19937 random(1);
  std::vector<double> load = diagonal_of(a);
  for (double& entry : load) entry = std::normal_distribution(0.0, std::sqrt(entry))(random);
  std::vector<double> motion(load.size());
  std::ignore = solver.solve(load, motion, 1);
  return motion;
}

bool meets_tolerance(const SolveRecord& record, const Options& options) {
  const Stopping asked = stopping_of(options, record.n_unknowns);
  const double reached = asked.by_largest ? record.residual.largest : record.residual.relative;
  // Twice, for the rounding of a product taken in another order.
  return reached <= 2 * record.report.tolerance.value_or(asked.tolerance);
}

std::optional<NumericalError> failure_of(const SolveRecord& record, const Options& options) {
  const SolveReport& report = record.report;
  if (report.stop == Stop::breakdown) {
    NumericalError error(
        "{} broke down after {} iterations{}: the matrix is indefinite or "
        "singular{}. Try --solver auto, which tells for certain.",
        record.solver, with_commas(report.iterations),
        report.row ? fmt::format(", worst at row {}", *report.row + 1) : "",
        record.solver.starts_with("cg") ? "" : ", or the method diverges on it");
    error.row = report.row;
    return error;
  }
  if (report.stop == Stop::iteration_limit) {
    return NumericalError(
        "{} did not converge: after {} iterations the residual is {:.1e}, and the tolerance is {}. "
        "Raise max_iterations, try a stronger preconditioner (see perfora list), or use --solver "
        "auto.",
        record.solver, with_commas(report.iterations),
        options.text("norm") == "max" ? record.residual.largest : record.residual.relative,
        options.text("tolerance"));
  }
  if (record.residual.backward_error < rounding_floor) return std::nullopt;
  if (!report.residuals.empty() && meets_tolerance(record, options)) return std::nullopt;
  return NumericalError(
      "{} left a residual of {:.1e}, with a backward error of {:.1e}. Check the matrix and the "
      "loads for numbers of absurd size, or try another solver.",
      record.solver, record.residual.relative, record.residual.backward_error);
}

SolveRecord solve_with(const Spec& chosen, const BlockMatrix& a, const Hints& hints, In b, Out x) {
  const SolverEntry& entry = find_named(solver_catalog(), chosen.name, "solver");
  const Options options(chosen, entry.options);
  const std::size_t n = a.n_unknowns();
  SolveRecord record{.solver = entry.name, .n_unknowns = a.n_unknowns()};

  Stopwatch watch;
  const std::unique_ptr<Solver> solver = entry.make(a, hints, options);
  record.setup_seconds = watch.lap();
  record.report = solver->solve(b, x, static_cast<int>(b.size() / n));
  record.solve_seconds = watch.lap();
  record.costs = solver->costs();

  Residual& worst = record.residual;
  for (std::size_t first = 0; first < b.size(); first += n) {
    const Residual residual = true_residual(a, b.subspan(first, n), x.subspan(first, n));
    worst = {std::max(worst.relative, residual.relative), std::max(worst.largest, residual.largest),
             std::max(worst.backward_error, residual.backward_error)};
    if (!hints.indefinite) look_for_free_motion(a, x.subspan(first, n), record);
  }
  // A caller that knows the rigid motions has held them, and is spared this extra solve.
  if (record.report.residuals.empty() && hints.rigid_modes.empty() && !hints.indefinite) {
    look_for_free_motion(a, response_to_noise(a, *solver), record);
  }
  if (!record.failure) record.failure = failure_of(record, options);
  if (!record.failure && !record.report.residuals.empty() && !meets_tolerance(record, options))
    record.report.stop = Stop::floor;
  return record;
}

}  // namespace

SolveRecord attempt_solve(const Spec& spec, const BlockMatrix& a, const Hints& hints, In b, Out x) {
  try {
    return solve_with(choose_solver(spec), a, hints, b, x);
  } catch (const MachineError&) {
    // The factor was refused before its memory was taken.
    if (spec.name != "auto" || hints.indefinite || ranks::count() > 1) throw;
  }
  return solve_with({"cg+amg"}, a, hints, b, x);
}

SolveRecord checked_solve(const Spec& spec, const BlockMatrix& a, const Hints& hints, In b, Out x) {
  SolveRecord record = attempt_solve(spec, a, hints, b, x);
  if (record.failure) throw NumericalError(*record.failure);
  return record;
}

std::vector<Warning> warnings_of(const SolveRecord& record) {
  std::vector<Warning> warnings;
  if (record.report.stop == Stop::floor) {
    warnings.push_back(
        {"residual-floor",
         fmt::format("{} stopped at a residual of {:.1e}, the least that rounding allows here. "
                     "The backward error is {:.1e}, so the answer stands.",
                     record.solver, record.residual.relative, record.residual.backward_error)});
  }
  if (record.eigenvalue_bound < ill_conditioned_below) {
    warnings.push_back(
        {"ill-conditioned",
         fmt::format("the scaled matrix has a condition number of at least {:.0e}, so rounding may "
                     "cost the answer {:.0f} of its 16 digits.",
                     1 / record.eigenvalue_bound, -std::log10(record.eigenvalue_bound))});
  }
  return warnings;
}

std::string_view name_of(Stop stop) {
  constexpr std::array names = {"converged", "floor", "iteration-limit", "breakdown"};
  return names.at(static_cast<std::size_t>(stop));
}

}  // namespace perfora
