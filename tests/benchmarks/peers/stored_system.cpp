#include "stored_system.hpp"

#include <malloc.h>
#include <omp.h>

#include <cmath>
#include <ctime>
#include <fstream>
#include <nlohmann/json.hpp>
#include <thread>

#include "core/machine.hpp"
#include "core/stopwatch.hpp"
#include "process.hpp"
#include "solvers/matrix/residual.hpp"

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

}  // namespace

TimedSolve measured(const std::function<void()>& work) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // the peak starts afresh
  const std::size_t before = peak_memory_bytes();
  const Stopwatch watch;
  const std::clock_t start = std::clock();
  work();
  const double processor_seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return {omp_get_max_threads() == 1 ? processor_seconds : watch.seconds(),
          static_cast<double>(peak_memory_bytes() - before)};
}

StoredSystem::StoredSystem(const BlockMatrix& a, In b, const Hints& hints)
    : n_unknowns_(a.n_unknowns()) {
  store(folder_ / "row_start", a.row_start);
  store(folder_ / "column", a.column);
  store(folder_ / "value", a.value);
  store(folder_ / "b", b);
  store(folder_ / "xy", hints.xy);
  store(folder_ / "rigid_modes", hints.rigid_modes);
}

TimedSolve StoredSystem::run(const Path& program, const std::string& solver, int n_threads) const {
  const Names command = {std::filesystem::canonical(program), "--solve", solver};
  return nlohmann::json::parse(run_process(command, folder_.path(), n_threads).out);
}

TimedSolve StoredSystem::best_time(const std::string& solver) const {
  TimedSolve best{HUGE_VAL};
  for (const int n_threads : {1, 1, omp_get_max_threads(), omp_get_max_threads()}) {
    const TimedSolve next = run("/proc/self/exe", solver, n_threads);
    if (next.seconds < best.seconds) best = next;
  }
  return best;
}

void solve_stored_system(
    const std::function<TimedSolve(const BlockMatrix&, const Hints&, In b, Out x)>& solve) {
  const auto b = stored<double>("b");
  const auto xy = stored<double>("xy");
  const auto rigid_modes = stored<double>("rigid_modes");
  BlockMatrix a{1, stored<Offset>("row_start"), stored<Index>("column"), stored<double>("value")};
  a.block = count_of(b) / a.n_nodes();
  std::vector<double> x(b.size());
  // OpenBLAS's threads spin for a while once it is loaded, and would hinder any other threads.
  std::this_thread::sleep_for(std::chrono::milliseconds(150));
  TimedSolve run = solve(a, {.xy = xy, .rigid_modes = rigid_modes}, b, x);

  const Residual residual = true_residual(a, b, x);
  if (!(residual.backward_error < rounding_floor || residual.relative < 2e-8)) {
    throw NumericalError("the solver left a residual of {:.1e}", residual.relative);
  }
  for (std::size_t i = 0; i < x.size(); i += a.block) {
    run.deflection = std::max(run.deflection, std::abs(x[i]));
  }
  fmt::print("{}\n", nlohmann::json(run).dump());
}

}  // namespace perfora
