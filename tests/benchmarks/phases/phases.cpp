// The time of each phase of a run, and its peak memory, on the small and the large plate.
// Assembly, recovery and writing together should take less time than CHOLMOD's solve.
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace perfora::testing {

TEST_CASE("phases") {
  const Names phases = {"mesh", "assemble", "solve", "recover", "write", "report", "total"};
  fmt::print(
      "| plate | solver | unknowns | {} | peak memory | assemble + recover + write, over solve |\n",
      fmt::join(phases, " | "));
  for (const char* plate : {"small", "large"}) {
    for (const char* solver : {"auto", "cholmod"}) {
      const ScratchFolder folder;
      const Path file = project_file(fmt::format("tests/benchmarks/{}-plate.json", plate));
      const nlohmann::json summary =
          run_program(folder, {"run", file, "--solver", solver, "--json"}).json();
      const auto seconds = [&](const std::string& phase) {
        return summary["timings"][phase].get<double>();
      };
      fmt::print("| {} | {} | {} |", plate, solver, with_commas(summary["solves"][0]["dofs"]));
      for (const std::string& phase : phases) fmt::print(" {:.2f} |", seconds(phase));
      fmt::print(" {} | {:.2f} |\n", format_bytes(summary["peak_memory_bytes"]),
                 (seconds("assemble") + seconds("recover") + seconds("write")) / seconds("solve"));
      CHECK(summary["imbalance"] < 1e-6);
    }
  }
}

}  // namespace perfora::testing
