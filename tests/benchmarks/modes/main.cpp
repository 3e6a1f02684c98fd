// Times each eigen solver, and Spectra with CHOLMOD, on the small plate, and checks every answer.
//
//   scripts/benchmark modes [NUMBER_OF_MODES [EIGENSOLVER...]]
#include "io/json/case/read_case.hpp"
#include "plate/study/case_matrices.hpp"
#include "spectra_peer.hpp"

namespace perfora {
namespace {

void compare_solvers(const ModalProblem& problem, const Names& specs) {
  fmt::print("\n{} modes of {} unknowns\n{:<20}{:>9}{:>10}{:>12}{:>16}\n", problem.n_modes,
             with_commas(problem.k.n_unknowns()), "solver", "seconds", "speed-up", "iterations",
             "factorizations");
  const TimedModes peer = time_spectra(problem);
  const auto report = [&](std::string_view name, const TimedModes& run, Offset n_factorizations) {
    fmt::print("{:<20}{:>9.2f}{:>10.2f}{:>12}{:>16}\n", name, run.seconds,
               peer.seconds / run.seconds, run.solution.record.iterations, n_factorizations);
    std::fflush(stdout);
  };
  report("Spectra", peer, 1);
  for (const std::string& spec : specs) {
    const TimedModes run = time_eigensolver(spec, problem, peer, 1);
    const std::vector<Figure>& figures = run.solution.record.costs.figures;
    report(spec, run, std::get<Offset>(find_named(figures, "factorizations", "figure").value));
  }
}

}  // namespace
}  // namespace perfora

int main(int argc, char** argv) {
  using namespace perfora;
  try {
    const std::vector<Index> counts =
        argc > 1 ? std::vector{std::stoi(argv[1])} : std::vector{20, 100};
    const Names specs =
        argc > 2 ? Names(argv + 2, argv + argc) : Names{"lanczos", "subspace", "subspace-classic"};
    const Case study = read_case("tests/benchmarks/small-plate.json");
    const CaseSystem system(study, Field::bending);
    const BlockMatrix mass = system.system().mass(false);
    for (const Index n_modes : counts) {
      compare_solvers({system.stiffness(), mass, system.hints(), n_modes}, specs);
    }
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
