#include "timed_solve.hpp"

#include <malloc.h>
#include <omp.h>

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/machine.hpp"
#include "core/stopwatch.hpp"
#include "libraries.hpp"
#include "process.hpp"
#include "solvers/direct/catalog.hpp"
#include "solvers/linear/catalog.hpp"
#include "solvers/matrix/residual.hpp"
#include "solvers/ordering/ordering.hpp"

namespace perfora {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TimedSolve, seconds, bytes, deflection, iterations, flops)

namespace {

template <class Items>
void store(const Path& path, const Items& items) {
  write_file(path, {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0])});
}

template <class Item>
std::vector<Item> stored(const Path& path) {
  std::vector<Item> items(std::filesystem::file_size(path) / sizeof(Item));
  std::ifstream(path, std::ios::binary)
      .read(reinterpret_cast<char*>(items.data()), items.size() * sizeof(Item));
  return items;
}

// Times `work`, and finds how far it raises the memory of the process.
TimedSolve measured(const std::function<void()>& work) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // the peak starts afresh
  const std::size_t before = peak_memory_bytes();
  const Stopwatch watch;
  work();
  return {watch.seconds(), static_cast<double>(peak_memory_bytes() - before)};
}

TimedSolve time_perfora(const std::string& name, const BlockMatrix& a, const Hints& hints, In b,
                        Out x) {
  const Spec spec = choose_solver(parse_spec(name));
  const SolverEntry& entry = find_named(solver_catalog(), spec.name, "solver");
  Index iterations = 0;
  TimedSolve run = measured([&] {
    iterations = entry.make(a, hints, Options(spec, entry.options))->solve(b, x, 1).iterations;
  });
  run.iterations = iterations;
  return run;
}

TimedSolve time_refactor(const BlockMatrix& a, const Hints& hints, In b, Out x) {
  const auto factor = factorize(parse_spec("multifrontal:ordering=dissection"), a, hints);
  TimedSolve run = measured([&] { factor->refactor(a); });
  std::ignore = factor->solve(b, x, 1);
  run.flops = std::get<double>(find_named(factor->costs().figures, "factor_flops", "figure").value);
  return run;
}

TimedSolve time_solver(const std::string& name, const BlockMatrix& a, const Hints& hints, In b,
                       Out x) {
  if (name == "refactor") return time_refactor(a, hints, b, x);
  if (name == lowercase(name)) return time_perfora(name, a, hints, b, x);
  ScalarRows rows(a, name.starts_with("CHOLMOD") ? 0 : 1);
  if (name == "CHOLMOD-refactor") {
    const Order order = order_of_unknowns(order_nodes("dissection", a, hints.xy), a.block);
    return {refactor_with_cholmod(rows, order, b, x)};
  }
  const std::map<std::string, void (*)(ScalarRows&, In, Out)> peers = {
      {"CHOLMOD", solve_with_cholmod},
      {"MUMPS", solve_with_mumps},
      {"PARDISO", solve_with_pardiso}};
  return measured([&] { peers.at(name)(rows, b, x); });
}

}  // namespace

StoredSystem::StoredSystem(const BlockMatrix& a, In b, const Hints& hints)
    : n_unknowns_(a.n_unknowns()) {
  store(folder_ / "row_start", a.row_start);
  store(folder_ / "column", a.column);
  store(folder_ / "value", a.value);
  store(folder_ / "b", b);
  store(folder_ / "xy", hints.xy);
  store(folder_ / "rigid_modes", hints.rigid_modes);
}

TimedSolve StoredSystem::best_time(const std::string& solver) const {
  const Names command = {std::filesystem::canonical("/proc/self/exe"), "--solve", solver};
  TimedSolve best{HUGE_VAL};
  for (const int n_threads : {1, 1, omp_get_max_threads(), omp_get_max_threads()}) {
    const auto run = nlohmann::json::parse(run_process(command, folder_.path(), n_threads).out)
                         .get<TimedSolve>();
    if (run.seconds < best.seconds) best = run;
  }
  return best;
}

void solve_stored_system(const std::string& solver) {
  const auto b = stored<double>("b");
  const auto xy = stored<double>("xy");
  const auto rigid_modes = stored<double>("rigid_modes");
  BlockMatrix a{1, stored<Offset>("row_start"), stored<Index>("column"), stored<double>("value")};
  a.block = count_of(b) / a.n_nodes();
  std::vector<double> x(b.size());
  TimedSolve run = time_solver(solver, a, {.xy = xy, .rigid_modes = rigid_modes}, b, x);

  const Residual residual = true_residual(a, b, x);
  if (!(residual.backward_error < rounding_floor || residual.relative < 2e-8)) {
    throw NumericalError("{} left a residual of {:.1e}", solver, residual.relative);
  }
  for (std::size_t i = 0; i < x.size(); i += a.block) {
    run.deflection = std::max(run.deflection, std::abs(x[i]));
  }
  fmt::print("{}\n", nlohmann::json(run).dump());
}

}  // namespace perfora
