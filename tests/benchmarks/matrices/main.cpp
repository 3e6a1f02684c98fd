// multifrontal against its peers on matrices without coordinates: order, factor and solve. Every
// answer is checked; a wrong one ends the run with status 1, and a missed target only says so.
//
//   scripts/benchmark matrices [PART...]    the rows whose names contain one of these
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/stopwatch.hpp"
#include "peers/libraries.hpp"
#include "peers/timed_solve.hpp"
#include "problems.hpp"
#include "solvers/matrix/formats/read_matrix.hpp"
#include "solvers/matrix/formats/write_matrix.hpp"

namespace perfora {
namespace {

const Path this_program = "/proc/self/exe";

struct Peer {
  std::string label;
  Path program;
  std::string solver;
};

std::vector<Peer> installed_peers() {
  std::vector<Peer> peers = {{"CHOLMOD", this_program, "CHOLMOD"},
                             {"MUMPS", this_program, "MUMPS"}};
  const Path conda = std::filesystem::canonical(this_program).replace_filename("conda_peers");
  if (std::filesystem::exists(conda)) peers.push_back({"c-CHOLMOD", conda, "CHOLMOD"});
  if (mkl_library()) peers.push_back({"PARDISO", this_program, "PARDISO"});
  return peers;
}

// Each solver's best time, on one thread and on all. Short runs vary the most, so they are
// repeated; and the solvers take turns, so that a slow spell of the machine falls on them alike.
std::vector<TimedSolve> best_runs(const StoredSystem& system, const std::vector<Peer>& solvers) {
  constexpr int most_rounds = 5;
  constexpr double enough_seconds = 25;
  std::vector<TimedSolve> best(solvers.size(), {HUGE_VAL});
  const Stopwatch watch;
  for (int round = 0; round < most_rounds && watch.seconds() < enough_seconds; ++round) {
    for (std::size_t k = 0; k < solvers.size(); ++k) {
      for (const int n_threads : std::set{1, omp_get_max_threads()}) {
        const TimedSolve run = system.run(solvers[k].program, solvers[k].solver, n_threads);
        if (run.seconds < best[k].seconds) best[k] = run;
      }
    }
  }
  return best;
}

// Gmsh takes longer than any solver, so the files are kept for the next run.
Path file_of(const Entry<BlockMatrix()>& problem) {
  const Path folder = "build/benchmark-matrices";
  Path file = folder / (problem.name + ".mtx");
  if (std::filesystem::exists(file)) return file;
  std::filesystem::create_directories(folder);
  write_matrix(folder / "unfinished", problem.make());
  std::filesystem::rename(folder / "unfinished", file);
  return file;
}

void race(const std::string& name, const BlockMatrix& a, double reading_seconds,
          const std::vector<Peer>& peers) {
  const StoredSystem system(a, std::vector(a.n_unknowns(), 1.0), {});
  std::vector<Peer> solvers = peers;
  solvers.push_back({"", this_program, "auto"});
  const std::vector<TimedSolve> runs = best_runs(system, solvers);
  const TimedSolve& ours = runs.back();
  fmt::print("{:<28}{:>10}{:>7.3f}{:>7.3f}{:>6.0f}", name, with_commas(a.n_unknowns()),
             reading_seconds, ours.seconds, ours.bytes / 1e6);
  Names missed;
  for (std::size_t k = 0; k < peers.size(); ++k) {
    const Peer& peer = peers[k];
    const TimedSolve& theirs = runs[k];
    if (!(std::abs(ours.deflection / theirs.deflection - 1) < 1e-5)) {
      throw NumericalError("the answers differ: {} against {}", ours.deflection, theirs.deflection);
    }
    const double target = peer.solver != "CHOLMOD" ? 1 : name.starts_with("2d") ? 2.5 : 1.5;
    fmt::print("{:>7.2f} {:.2f}", theirs.seconds / ours.seconds, ours.bytes / theirs.bytes);
    if (theirs.seconds < target * ours.seconds) missed.push_back(peer.label);
    if (theirs.bytes < ours.bytes) missed.push_back(peer.label + "'s memory");
  }
  fmt::print("  {}\n", missed.empty() ? "met" : "MISSED: " + list_of(missed));
  std::fflush(stdout);
}

void run_rows(const Names& parts) {
  const std::vector<Peer> peers = installed_peers();
  fmt::print("For each peer: its time over ours, and our memory over its. c- is conda-forge's.\n");
  fmt::print("{:<28}{:>10}{:>7}{:>7}{:>6}", "matrix", "unknowns", "read s", "s", "MB");
  for (const Peer& peer : peers) fmt::print("{:>12}", peer.label);
  fmt::print("\n");
  Index n_rows = 0;
  for (const auto& problem : matrix_problems()) {
    for (const std::string order : {"own", "shuffled"}) {
      const std::string name = problem.name + "-" + order;
      const auto in_name = [&](const std::string& part) { return name.find(part) != name.npos; };
      if (!parts.empty() && std::ranges::none_of(parts, in_name)) continue;
      const Path file = file_of(problem);
      BlockMatrix a;
      const double reading_seconds = measured([&] { a = read_matrix(file); }).seconds;
      if (order == "shuffled") a = shuffled(a);
      race(name, a, reading_seconds, peers);
      ++n_rows;
    }
  }
  if (n_rows == 0)
    throw InputError("no such row. There are {}.", list_of(names_of(matrix_problems())));
}

}  // namespace
}  // namespace perfora

int main(int argc, char** argv) {
  return perfora::run_benchmark({argv + 1, argv + argc}, perfora::run_rows);
}
