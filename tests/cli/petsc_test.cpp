// build-petsc/perfora under mpirun, held to the default build's answers.
#include <nlohmann/json.hpp>

#include "solvers/matrix/formats/read_matrix.hpp"
#include "solvers/matrix/formats/write_matrix.hpp"
#include "support/program.hpp"
#include "support/systems.hpp"

namespace perfora::testing {
namespace {

const Path petsc_program = project_file("build-petsc/perfora");

bool petsc_is_built() {
  if (!exists(petsc_program)) MESSAGE("skipped: scripts/build-petsc has not been run");
  return exists(petsc_program);
}

std::string mpirun(int n_ranks) {
  return fmt::format(
      "timeout 300 mpirun -n {} --quiet --oversubscribe --allow-run-as-root --mca pml ob1 "
      "--mca btl self,vader --mca oob_tcp_if_include lo",
      n_ranks);
}

Outcome on_ranks(int n_ranks, const ScratchFolder& folder, Names arguments, const Names& more) {
  arguments.insert(arguments.end(), more.begin(), more.end());
  return run_program(folder, arguments, mpirun(n_ranks), petsc_program);
}

// The numbers under `pointer` agree to 1e-6 of the largest of them.
void check_alike(const nlohmann::json& got, const nlohmann::json& truth, const char* pointer) {
  const auto numbers_of = [&](const nlohmann::json& summary) {
    std::vector<double> numbers;
    for (const auto& value : summary.at(nlohmann::json::json_pointer(pointer)).flatten()) {
      if (value.is_number()) numbers.push_back(value);
    }
    return numbers;
  };
  INFO(pointer);
  REQUIRE(numbers_of(got).size() == numbers_of(truth).size());
  CHECK(relative_difference(numbers_of(got), numbers_of(truth)) < 1e-6);
}

// Both fields, two load cases, oblique holds, a support that moves, and a spring.
const std::string shared_plate = R"({
  "geometry": {
    "outline": {"shape": "rectangle", "center": [0, 0], "size": [60, 40], "angle": 20},
    "holes": [{"shape": "circle", "center": [-10, -5], "diameter": 5,
               "pattern": {"kind": "grid", "count": [3, 2], "pitch": [10, 10]}}]},
  "mesh": {"size": 3, "hole_size": 0.6},
  "material": {"E": 2e5, "nu": 0.3, "density": 8e-9}, "thickness": 2,
  "supports": [{"on": "left", "type": "clamped"}, {"on": "right", "type": "simply-supported"},
               {"on": "right", "fix": {"un": -0.01}}, {"on": "top", "spring": {"w": 30}}],
  "load_cases": {"a": [{"pressure": 0.5}], "b": [{"on": "top", "line_force": [5, 1, -2]}]},
  "probes": {"p": [5, 0]}})";

Names write_shared_plate(const ScratchFolder& folder) {
  write_file(folder / "plate.json", shared_plate);
  return {"run", "plate.json", "-o", "out", "--json"};
}

void check_static_alike(const nlohmann::json& got, const nlohmann::json& truth) {
  for (const char* pointer :
       {"/max/von_mises/value", "/max/deflection/value", "/load_cases/a/probes/p/w",
        "/load_cases/b/probes/p", "/load_cases/a/reactions", "/load_cases/b/reactions"})
    check_alike(got, truth, pointer);
}

}  // namespace

TEST_CASE("the default build says how to get petsc") {
  const ScratchFolder folder;
  const Outcome outcome =
      run_program(folder, {"run", project_file("cases/strip-with-hole.json"), "--solver", "petsc"});
  CHECK(outcome.status == 2);
  check_contains(outcome.err, "scripts/build-petsc");
  check_contains(run_program(folder, {"list"}).out, "scripts/build-petsc");
}

TEST_CASE("one, two and three ranks give the static answer of one process") {
  if (!petsc_is_built()) return;
  const ScratchFolder folder;
  const Names run = write_shared_plate(folder);
  const auto truth = run_program(folder, run).json();
  for (const int n_ranks : {1, 2, 3}) {
    const auto got = on_ranks(n_ranks, folder, run, {"--solver", "petsc"}).json();
    check_static_alike(got, truth);
    CHECK(got["solves"][1]["ranks"] == n_ranks);
    CHECK(got["solves"][1]["package"] == "mumps");
    CHECK(got["solves"][1]["residual"] < 1e-9);
    CHECK(nlohmann::json::parse(read_file(folder / "out/summary.json")) == got);
    if (n_ranks > 1) CHECK(got["rank_memory_bytes"].size() == n_ranks);
  }
}

TEST_CASE("a ribbed plate on several ranks gives the answers of one process") {
  if (!petsc_is_built()) return;
  const ScratchFolder folder;
  // The rib couples the fields, and bridges a row of holes.
  const Names ribbed = {"--set", R"(lines.0={"name": "row", "points": [[-20, -5], [18, -5]]})",
                        "--set",
                        R"(stiffeners.0={"name": "rib", "on": "row", "side": "bottom",
                       "section": {"shape": "flat", "height": 8, "thickness": 2}})"};
  Names run = write_shared_plate(folder);
  run.insert(run.end(), ribbed.begin(), ribbed.end());
  const auto truth = run_program(folder, run).json();
  for (const int n_ranks : {2, 3}) {
    const auto got = on_ranks(n_ranks, folder, run, {"--solver", "petsc"}).json();
    check_static_alike(got, truth);
    check_alike(got, truth, "/stiffeners/rib/stress");
    CHECK(got["solves"][0]["field"] == "coupled");
  }
  check_static_alike(
      on_ranks(2, folder, run, {"--solver", "petsc:pc_type=gamg,tolerance=1e-10"}).json(), truth);
  run.insert(run.end(), {"--set", R"(analysis={"type": "modal", "modes": 4})"});
  check_alike(on_ranks(2, folder, run, {"--solver", "petsc"}).json(),
              run_program(folder, run).json(), "/frequencies");
}

TEST_CASE("PETSc's options pass through, and its multigrid has the rigid modes") {
  if (!petsc_is_built()) return;
  const ScratchFolder folder;
  const Names run = write_shared_plate(folder);
  const auto truth = run_program(folder, run).json();
  const Outcome typed = on_ranks(
      2, folder, run, {"--solver", "petsc", "-pc_type", "gamg", "-ksp_rtol", "1e-10", "-ksp_view"});
  check_static_alike(typed.json(), truth);
  CHECK(typed.json()["solves"][0]["iterations"] > 3);
  check_contains(typed.err, "has attached near null space");
  const auto in_spec =
      on_ranks(3, folder, run, {"--solver", "petsc:pc_type=gamg,tolerance=1e-10"}).json();
  check_static_alike(in_spec, truth);
  CHECK(in_spec["solves"][0]["pc_type"] == "gamg");
}

TEST_CASE("the command line beats PETSC_OPTIONS and petscrc, and takes lists and capitals") {
  if (!petsc_is_built()) return;
  const ScratchFolder folder;
  write_matrix(folder / "k.mtx", random_grid_matrix({10, 10}, 1));
  write_file(folder / "petscrc", "-ksp_max_it 1\n");
  const auto summary =
      run_program(folder,
                  {"solve", "k.mtx", "--json", "--solver", "petsc:max_iterations=900", "-pc_Type",
                   "composite", "-pc_composite_pcs", "jacobi,none"},
                  "PETSC_OPTIONS='-pc_type cholesky' " + mpirun(1), petsc_program)
          .json();
  CHECK(summary["solves"][0]["pc_type"] == "composite");
}

TEST_CASE("frequencies and buckling factors on several ranks are those of one process") {
  if (!petsc_is_built()) return;
  const ScratchFolder folder;
  for (const std::string type : {"modal", "buckling"}) {
    Names run = write_shared_plate(folder);
    run.insert(run.end(), {"--set", "analysis.modes=4", "--set", "analysis.type=" + type, "--set",
                           "load_cases.b=null"});
    const auto truth = run_program(folder, run).json();
    for (const int n_ranks : {1, 2, 3}) {
      const auto got = on_ranks(n_ranks, folder, run, {"--solver", "petsc"}).json();
      check_alike(got, truth, type == "modal" ? "/frequencies" : "/buckling_factors");
      CHECK(got["sturm"] == truth["sturm"]);
    }
  }
}

TEST_CASE("solve on several ranks agrees with a dense solve, and refuses an indefinite matrix") {
  if (!petsc_is_built()) return;
  const ScratchFolder folder;
  for (const int block : {1, 3}) {
    BlockMatrix a = random_matrix(block == 1 ? 2 : 50, block, 4);  // a rank may have no row
    const std::vector<double> b = random_numbers(2 * a.n_unknowns(), 5);
    write_matrix(folder / "k.mtx", a);
    write_vectors(folder / "b.mtx", b, a.n_unknowns());
    const Names solve = {"solve", "k.mtx", "--rhs", "b.mtx", "-o", "out", "--json"};
    CHECK(on_ranks(3, folder, solve, {}).json()["solves"][0]["solver"] == "petsc");
    CHECK(relative_difference(read_vectors(folder / "out/x.mtx", a.n_unknowns()),
                              dense_solve(a, b)) < 1e-9);
  }
  write_file(folder / "k.mtx",
             "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 1\n2 1 2\n2 2 1\n");
  const Outcome outcome = on_ranks(2, folder, {"solve", "k.mtx"}, {});
  CHECK(outcome.status == 3);
  check_contains(outcome.err, "indefinite");
}

TEST_CASE("an error on any rank ends them all, with one message and its status") {
  if (!petsc_is_built()) return;
  const ScratchFolder folder;
  const Names run = write_shared_plate(folder);
  const std::string summary = on_ranks(2, folder, run, {}).out;
  const auto check_ending = [&](int status, const std::string& message, const Outcome& outcome) {
    INFO(outcome.err);
    CHECK(outcome.status == status);
    CHECK(outcome.out.empty());
    CHECK(outcome.err.find(message) != std::string::npos);
    CHECK(outcome.err.find(message) == outcome.err.rfind(message));
    CHECK(read_file(folder / "out/summary.json") == summary);
  };
  check_ending(2, "thickness:", on_ranks(3, folder, run, {"--set", "thickness=-1"}));
  check_ending(2, "only petsc", on_ranks(2, folder, run, {"--solver", "cholmod"}));
  check_ending(2, "no use of pc_typo", on_ranks(2, folder, run, {"--solver", "petsc:pc_typo=lu"}));
  check_ending(2, "PETSc refused", on_ranks(2, folder, run, {"--solver", "petsc:pc_type=magic"}));
  check_ending(3, "no trustworthy", on_ranks(3, folder, run, {"--set", "supports=[]"}));
  check_ending(3, "did not converge",
               on_ranks(2, folder, run, {"--solver", "petsc:pc_type=jacobi,max_iterations=3"}));
  check_ending(4, "MUMPS needs",
               on_ranks(2, folder, run, {"--solver", "petsc:mat_mumps_icntl_23=1"}));
  // On the first rank alone, and then on the last alone.
  check_ending(4, "cannot write",
               on_ranks(3, folder, {"run", "plate.json", "-o", "plate.json/in"}, {}));
  Names second_copy = {":", "-n", "1", petsc_program, "--max-nodes", "10"};
  second_copy.insert(second_copy.begin() + 4, run.begin(), run.end());
  check_ending(2, "the limit is 10", on_ranks(2, folder, run, second_copy));
}

}  // namespace perfora::testing
