#include "spectra_peer.hpp"

#include <Spectra/SymGEigsShiftSolver.h>
#include <omp.h>

#include "cli/process/threads.hpp"
#include "core/stopwatch.hpp"
#include "solvers/direct/catalog.hpp"

namespace perfora {
namespace {

// y = A x, in the shape that Spectra asks for.
struct Operator {
  using Scalar = double;
  std::size_t n;
  std::function<void(In, Out)> apply;

  Eigen::Index rows() const { return static_cast<Eigen::Index>(n); }
  void set_shift(double /*always_zero*/) {}
  void perform_op(const double* x, double* y) const { apply({x, n}, {y, n}); }
};

EigenSolution solve_with_spectra(const BlockMatrix& k, const BlockMatrix& m, Index n_modes) {
  const std::size_t n = k.n_unknowns();
  const Hints hints;
  const auto factor = factorize({"cholmod"}, k, hints);
  Operator inverse{n, [&](In x, Out y) { std::ignore = factor->solve(x, y, 1); }};
  Operator mass{n, [&](In x, Out y) { multiply(m, x, y); }};
  // The basis that Spectra's manual advises, and the tolerance of our own solvers.
  Spectra::SymGEigsShiftSolver<Operator, Operator, Spectra::GEigsMode::ShiftInvert> solver(
      inverse, mass, n_modes, std::min(2 * n_modes + 1, k.n_unknowns()), 0.0);
  solver.init();
  solver.compute(Spectra::SortRule::LargestMagn, 1000, 1e-8, Spectra::SortRule::SmallestAlge);
  const Eigen::VectorXd values = solver.eigenvalues();
  const Eigen::MatrixXd vectors = solver.eigenvectors();
  return {.values = {values.begin(), values.end()},
          .vectors = {vectors.data(), vectors.data() + vectors.size()},
          .record = {.n_unknowns = k.n_unknowns(),
                     .iterations = static_cast<Index>(solver.num_operations())}};
}

void require_small_residuals(const ModalProblem& problem, const EigenSolution& solution) {
  const std::size_t n = problem.k.n_unknowns();
  Eigen::VectorXd kx(n);
  Eigen::VectorXd mx(n);
  if (count_of(solution.values) != problem.n_modes) throw NumericalError("modes are missing");
  for (Index j = 0; j < problem.n_modes; ++j) {
    multiply(problem.k, solution.vector(j), {kx.data(), n});
    multiply(problem.m, solution.vector(j), {mx.data(), n});
    const double residual = (kx - solution.values[j] * mx).norm() / kx.norm();
    if (!(residual < 1e-3)) throw NumericalError("mode {} has a residual of {}", j + 1, residual);
  }
}

template <class Solve>
void keep_if_faster(TimedModes& best, const ModalProblem& problem, Solve solve) {
  const Stopwatch watch;
  TimedModes run{solve(), watch.seconds()};
  require_small_residuals(problem, run.solution);
  if (run.seconds < best.seconds) best = std::move(run);
}

}  // namespace

TimedModes time_spectra(const ModalProblem& problem) {
  TimedModes best{.seconds = HUGE_VAL};
  const int all = omp_get_max_threads();
  for (const int n_threads : {1, 1, all, all}) {
    set_threads(n_threads);
    keep_if_faster(best, problem,
                   [&] { return solve_with_spectra(problem.k, problem.m, problem.n_modes); });
  }
  return best;
}

TimedModes time_eigensolver(const std::string& spec, const ModalProblem& problem,
                            const TimedModes& peer, int n_runs) {
  // The peer takes M on trust too.
  const EigenRequest request{.n_modes = problem.n_modes, .trust_mass = true};
  TimedModes best{.seconds = HUGE_VAL};
  for (int k = 0; k < n_runs; ++k) {
    keep_if_faster(best, problem, [&] {
      return checked_eigensolve(parse_spec(spec), {}, problem.k, problem.m, problem.hints, request);
    });
  }
  for (Index j = 0; j < problem.n_modes; ++j) {
    if (std::abs(best.solution.values[j] / peer.solution.values[j] - 1) < 1e-6) continue;
    throw NumericalError("{} and Spectra disagree on eigenvalue {}", spec, j + 1);
  }
  return best;
}

}  // namespace perfora
