// The papers' solvers against their peers, as ratios within one run. Every answer is checked.
//   bench_solvers [K.mtx]   by default, the bending of a perforated plate
#include <malloc.h>

#include <Eigen/SparseCore>
#include <algorithm>
#include <fstream>

#include "cli/console.hpp"
#include "cli/process/threads.hpp"
#include "core/machine.hpp"
#include "core/stopwatch.hpp"
#include "io/json/case/read_case.hpp"
#include "io/report/solve_tables.hpp"
#include "papers/nogi/nogi_grids.hpp"
#include "plate/study/case_matrices.hpp"
#include "solvers/linear/catalog.hpp"
#include "solvers/linear/checked_solve.hpp"
#include "solvers/matrix/formats/read_matrix.hpp"
#include "solvers/ordering/ordering.hpp"

namespace perfora {
namespace {

// The least time of each action. They take turns, so that a busy moment hits both alike.
template <class First, class Second>
std::array<double, 2> best_seconds(int n_rounds, First first, Second second) {
  std::array<double, 2> best = {HUGE_VAL, HUGE_VAL};
  for (int round = 0; round < n_rounds; ++round) {
    Stopwatch watch;
    first();
    best[0] = std::min(best[0], watch.lap());
    second();
    best[1] = std::min(best[1], watch.lap());
  }
  return best;
}

bool report(std::string_view what, double ratio, bool met, std::string_view target) {
  fmt::print("  {}: {:.2f} (target: {}){}\n", what, ratio, target, met ? "" : "  MISSED");
  return met;
}

bool time_products(const BlockMatrix& a) {
  std::vector<Eigen::Triplet<double>> entries;
  for_each_upper_entry(a, [&](Index i, Index j, double value) {
    if (value != 0) entries.emplace_back(i, j, value);
  });
  Eigen::SparseMatrix<double, Eigen::RowMajor> upper(a.n_unknowns(), a.n_unknowns());
  upper.setFromTriplets(entries.begin(), entries.end());
  const Eigen::VectorXd x = Eigen::VectorXd::Random(a.n_unknowns());
  Eigen::VectorXd ours(x.size());
  Eigen::VectorXd theirs(x.size());
  const std::size_t n = x.size();
  const auto seconds = best_seconds(
      200,
      [&] {
        multiply(a, {x.data(), n}, {ours.data(), n});
      },
      [&] { theirs.noalias() = upper.selfadjointView<Eigen::Upper>() * x; });
  if (!ours.isApprox(theirs, 1e-12)) throw std::logic_error("the two products differ");
  fmt::print("Product, one thread: blocks {:.3f} ms, Eigen {:.3f} ms\n", 1e3 * seconds[0],
             1e3 * seconds[1]);
  const double ratio = seconds[1] / seconds[0];
  return report("speed over Eigen's", ratio, ratio >= 1.5, "at least 1.5");
}

bool time_iterations(const BlockMatrix& a, In b) {
  static constexpr Index n_iterations = 300;
  const auto iterations_of = [&](const char* name) {
    const SolverEntry& entry = find_named(solver_catalog(), name, "solver");
    const Spec spec{name, {{"max_iterations", std::to_string(n_iterations)}}};
    const std::shared_ptr<Solver> solver = entry.make(a, {}, Options(spec, entry.options));
    return [solver, b, x = std::vector<double>(b.size())]() mutable {
      if (solver->solve(b, x, 1).iterations == n_iterations) return;
      throw InputError("CG ends too soon on this matrix for its iterations to be timed");
    };
  };
  const auto seconds = best_seconds(5, iterations_of("cg+diagonal"), iterations_of("cg+block-ic"));
  fmt::print("An iteration, one thread: cg+diagonal {:.3f} ms, cg+block-ic {:.3f} ms\n",
             1e3 * seconds[0] / n_iterations, 1e3 * seconds[1] / n_iterations);
  const double ratio = seconds[1] / seconds[0];
  return report("cost of block-ic over diagonal", ratio, ratio <= 1.4, "at most 1.4");
}

struct Run {
  double seconds = HUGE_VAL;
  std::size_t solver_bytes = 0;
  std::size_t peak_bytes = 0;
};

void run_direct(const Spec& spec, const BlockMatrix& a, const Hints& hints, In b, Run& best) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;  // starts the process's peak memory afresh
  std::vector<double> x(b.size());
  const SolveRecord record = checked_solve(spec, a, hints, b, x);
  best = {std::min(best.seconds, record.setup_seconds + record.solve_seconds),
          record.costs.memory_bytes, peak_memory_bytes()};
}

bool time_skylines(const BlockMatrix& a, const Hints& hints, In b, int n_threads) {
  set_threads(n_threads);
  Run in_memory;
  Run on_disk;
  for (int round = 0; round < 3; ++round) {
    run_direct({"skyline"}, a, hints, b, in_memory);
    run_direct({"skyline-ooc", {{"memory", std::to_string(in_memory.solver_bytes / 10)}}}, a, hints,
               b, on_disk);
  }
  fmt::print(
      "A profile of {}, {} thread(s): skyline {:.2f} s and a peak of {}; skyline-ooc in a tenth, "
      "{:.2f} s and {}\n",
      format_bytes(in_memory.solver_bytes), n_threads, in_memory.seconds,
      format_bytes(in_memory.peak_bytes), on_disk.seconds, format_bytes(on_disk.peak_bytes));
  const double ratio = on_disk.seconds / in_memory.seconds;
  const double saved =
      (static_cast<double>(in_memory.peak_bytes) - static_cast<double>(on_disk.peak_bytes)) /
      static_cast<double>(in_memory.solver_bytes);
  const bool fast = report("time on disk over time in memory", ratio, ratio <= 1.5, "at most 1.5");
  return report("fall of the peak over the profile", saved, saved > 0.5, "above 0.5") && fast;
}

bool time_all(const BlockMatrix& a, const Hints& hints, In b) {
  fmt::print("{} unknowns in blocks of {}\n", with_commas(a.n_unknowns()), a.block);
  // The order in which the iterative solvers take a plate.
  const BlockMatrix ordered = permuted(a, order_nodes("rcm", a, {}));
  set_threads(1);
  const std::array met = {time_products(ordered), time_iterations(ordered, b),
                          time_skylines(a, hints, b, 1), time_skylines(a, hints, b, 2)};
  return std::ranges::count(met, false) == 0;
}

void print_comparison(std::string_view title, const BlockMatrix& a, const Hints& hints, In b) {
  const std::vector<Trial> trials = compare_solvers({}, a, hints, b, {});
  fmt::print("{}: {}\n{}\n", title, describe_matrix(a),
             format_table(comparison_table(trials), comparison_alignment));
}

// Clamped steel, 400 × 400 × 1, with 16 holes, under pressure and its own weight in its plane.
Case perforated_plate(double element_size) {
  return parse_case(R"({
    "units": "N-mm", "material": "steel", "thickness": 1,
    "geometry": {
      "outline": {"shape": "rectangle", "corner": [0, 0], "size": [400, 400]},
      "holes": [{"shape": "circle", "center": [50, 50], "diameter": 50,
                 "pattern": {"kind": "grid", "count": [4, 4], "pitch": [100, 100]}}]},
    "supports": [{"on": "outline", "type": "clamped"}],
    "loads": [{"pressure": 1e-4}, {"gravity": [0, -9810, 0]}]})",
                    "plate.json",
                    {fmt::format(R"(mesh={{"size": {0}, "hole_size": {0}}})", element_size)});
}

bool run_all() {
  const Case small = perforated_plate(6);
  for (const Field field : both_fields) {
    const CaseSystem system(small, field);
    print_comparison(field_names[field], system.stiffness(), system.hints(), system.rhs());
  }
  constexpr Index n = 300;
  print_comparison("Nogi's 5-point problem", five_point_scheme(n, 0.1), {.grid = {{n, n}}},
                   std::vector<double>(n * n, 1.0));
  const Case large = perforated_plate(1.9);
  const CaseSystem system(large, bending);
  return time_all(system.stiffness(), system.hints(), system.rhs());
}

}  // namespace
}  // namespace perfora

int main(int argc, char** argv) try {
  using namespace perfora;
  if (argc < 2) return run_all() ? 0 : 1;
  const BlockMatrix a = read_matrix(argv[1]);
  return time_all(a, {}, std::vector<double>(a.n_unknowns(), 1.0)) ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 2;
}
