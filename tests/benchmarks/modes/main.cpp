// Times 20 and 100 modes by each eigen solver and by Spectra with CHOLMOD, and checks every answer.
//
//   bench_modes K.mtx M.mtx [EIGENSOLVER...]
#include <omp.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "core/stopwatch.hpp"
#include "matrix/read_matrix.hpp"
#include "matrix/threads.hpp"
#include "modal/catalog.hpp"
#include "spectra_peer.hpp"

namespace perfora {
namespace {

struct Timed {
  std::string name;
  EigenSolution solution;
  double seconds = 0;
};

Timed timed(std::string name, const std::function<EigenSolution()>& solve) {
  const Stopwatch watch;
  EigenSolution solution = solve();
  return {std::move(name), std::move(solution), watch.seconds()};
}

// The peer runs on one thread and on all, and its better time counts.
Timed best_of_spectra(const BlockMatrix& k, const BlockMatrix& m, Index n_modes) {
  const int n_threads = omp_get_max_threads();
  const auto solve = [&] { return solve_with_spectra(k, m, n_modes); };
  set_threads(1);
  Timed alone = timed("Spectra, one thread", solve);
  set_threads(n_threads);
  Timed together = timed("Spectra, all threads", solve);
  return alone.seconds < together.seconds ? alone : together;
}

// The largest ‖K x − λ M x‖ / ‖K x‖.
double worst_residual(const BlockMatrix& k, const BlockMatrix& m, const EigenSolution& solution) {
  const std::size_t n = k.n_unknowns();
  Eigen::VectorXd kx(n);
  Eigen::VectorXd mx(n);
  double worst = 0;
  for (Index j = 0; j < count_of(solution.values); ++j) {
    multiply(k, solution.vector(j), {kx.data(), n});
    multiply(m, solution.vector(j), {mx.data(), n});
    worst = std::max(worst, (kx - solution.values[j] * mx).norm() / kx.norm());
  }
  return worst;
}

double worst_difference(const std::vector<double>& values, const std::vector<double>& reference) {
  if (values.size() != reference.size()) return HUGE_VAL;
  double worst = 0;
  for (std::size_t j = 0; j < values.size(); ++j) {
    worst = std::max(worst, std::abs(values[j] / reference[j] - 1));
  }
  return worst;
}

// Returns whether all the answers agree.
bool compare_solvers(const BlockMatrix& k, const BlockMatrix& m, const Names& specs,
                     Index n_modes) {
  fmt::print("\n{} modes of {} unknowns\n{:<26}{:>9}{:>10}{:>12}{:>12}{:>10}{:>14}\n", n_modes,
             with_commas(k.n_unknowns()), "solver", "seconds", "speed-up", "factoring",
             "iterations", "residual", "from Spectra");
  const Timed peer = best_of_spectra(k, m, n_modes);
  const auto report = [&](const Timed& run) {
    const double residual = worst_residual(k, m, run.solution);
    const double difference = worst_difference(run.solution.values, peer.solution.values);
    const bool agrees = residual < 1e-3 && difference < 1e-6;
    const double factoring = run.solution.record.setup_seconds;
    fmt::print("{:<26}{:>9.2f}{:>10.2f}{:>12}{:>12}{:>10.1e}{:>14.1e}{}\n", run.name, run.seconds,
               peer.seconds / run.seconds, factoring > 0 ? fmt::format("{:.2f}", factoring) : "",
               run.solution.record.iterations, residual, difference, agrees ? "" : "  DISAGREES");
    std::fflush(stdout);
    return agrees;
  };
  bool all_agree = report(peer);
  for (const std::string& spec : specs) {
    if (spec == "dense" && k.n_unknowns() > most_dense_unknowns) continue;
    // The peer takes M on trust too.
    const EigenRequest request{.n_modes = n_modes, .trust_mass = true};
    const auto solve = [&] { return checked_eigensolve(parse_spec(spec), {}, k, m, {}, request); };
    all_agree = report(timed(spec, solve)) && all_agree;
  }
  return all_agree;
}

}  // namespace
}  // namespace perfora

int main(int argc, char** argv) {
  using namespace perfora;
  try {
    if (argc < 3) throw InputError("usage: bench_modes K.mtx M.mtx [EIGENSOLVER...]");
    const BlockMatrix k = read_matrix(argv[1]);
    const BlockMatrix m = read_matrix(argv[2]);
    const Names specs = argc > 3 ? Names(argv + 3, argv + argc) : names_of(eigensolver_catalog());
    bool all_agree = true;
    for (const Index n_modes : {20, 100})
      all_agree = compare_solvers(k, m, specs, n_modes) && all_agree;
    return all_agree ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
