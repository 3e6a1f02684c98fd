#include <cmath>
#include <nlohmann/json.hpp>

#include "solvers/matrix/formats/read_matrix.hpp"
#include "support/program.hpp"

namespace perfora::testing {
namespace {

// Twenty rows, each with −1 to both its neighbours in a ring.
void write_ring(const Path& path, double diagonal) {
  std::string text = "%%MatrixMarket matrix coordinate real symmetric\n20 20 40\n20 1 -1\n";
  for (int i = 1; i <= 20; ++i) {
    text += fmt::format("{0} {0} {1}\n", i, diagonal);
    if (i > 1) text += fmt::format("{} {} -1\n", i, i - 1);
  }
  write_file(path, text);
}

}  // namespace

TEST_CASE("eig prints the lowest modes, and writes them with a summary") {
  const ScratchFolder folder;
  write_ring(folder / "ring.mtx", 3);
  const Outcome outcome =
      run_program(folder, {"eig", "ring.mtx", "--modes", "4", "--eigensolver", "subspace"});
  REQUIRE(outcome.status == 0);
  check_contains(outcome.out, "1.097886967e+00");

  const auto summary = nlohmann::json::parse(read_file(folder / "output/ring/summary.json"));
  REQUIRE(summary["eigenvalues"].size() == 4);
  CHECK(summary["eigenvalues"][3].get<double>() == near(1.381966, 1e-6));
  CHECK(summary["sturm"] == nlohmann::json{{"expected", 5}, {"found", 5}});
  CHECK(summary["solves"][0]["eigensolver"] == "subspace");
  CHECK(summary["solves"][0]["solver"] != "auto");
  const std::vector<double> modes = read_vectors(folder / "output/ring/modes.mtx", 20);
  REQUIRE(modes.size() == 80);
  CHECK(modes[7] == near(1 / std::sqrt(20), 1e-7));
}

TEST_CASE("eig takes a range, an empty one too, and a mass matrix") {
  const ScratchFolder folder;
  write_ring(folder / "k.mtx", 3);
  write_ring(folder / "unstable.mtx", 1.95);
  const auto eig = [&](Names arguments) {
    arguments.insert(arguments.begin(), {"eig", "--json"});
    return run_program(folder, arguments).json();
  };
  CHECK(eig({"k.mtx", "--range", "1.05,1.4"})["eigenvalues"].size() == 4);
  CHECK(eig({"k.mtx", "--range", "7,8"})["eigenvalues"].empty());
  CHECK(eig({"k.mtx", "k.mtx", "--modes", "3"})["eigenvalues"][2].get<double>() == near(1, 1e-12));
  const auto unstable = eig({"unstable.mtx", "--range", "-1,0"});
  CHECK(unstable["eigenvalues"][0].get<double>() == near(-0.05, 1e-10));
  CHECK(unstable["warnings"][0]["code"] == "negative-eigenvalues");
}

TEST_CASE("eig refuses bad input with its cause, and keeps the earlier results") {
  const ScratchFolder folder;
  write_ring(folder / "k.mtx", 3);
  write_ring(folder / "indefinite.mtx", 1);
  write_file(folder / "one.mtx", "%%MatrixMarket matrix coordinate real symmetric\n1 1 1\n1 1 1\n");
  REQUIRE(run_program(folder, {"eig", "k.mtx", "--modes", "2"}).status == 0);
  const std::string before = read_file(folder / "output/k/summary.json");
  const auto check_refusal = [&](Names arguments, int status, std::string_view cause) {
    arguments.insert(arguments.begin(), {"eig", "k.mtx"});
    const Outcome outcome = run_program(folder, arguments);
    CHECK(outcome.status == status);
    check_contains(outcome.err, cause);
  };
  check_refusal({}, 2, "--modes");
  check_refusal({"--modes", "2", "--range", "0,1"}, 2, "not both");
  check_refusal({"--range", "1"}, 2, "two numbers");
  check_refusal({"--modes", "21"}, 2, "only 20");
  check_refusal({"--modes", "2", "--solver", "cholmod"}, 2, "negative pivots");
  check_refusal({"--modes", "2", "--solver", "cg"}, 2, "direct solver");
  check_refusal({"one.mtx", "--modes", "2"}, 2, "one.mtx");
  check_refusal({"indefinite.mtx", "--modes", "2"}, 3, "semi-definite");
  CHECK(read_file(folder / "output/k/summary.json") == before);
}

}  // namespace perfora::testing
