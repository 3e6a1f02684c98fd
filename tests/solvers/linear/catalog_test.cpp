#include "solvers/matrix/formats/read_matrix.hpp"
#include "support/every_solver.hpp"

namespace perfora::testing {
namespace {

TEST_CASE("every solver agrees with a dense solve on random systems") {
  for (unsigned seed = 0; seed < 8; ++seed) {
    INFO("seed ", seed);
    const BlockMatrix a = random_matrix(static_cast<Index>(1 + 13 * seed), seed % 2 ? 1 : 3, seed);
    const std::vector<double> b = random_numbers(2 * a.n_unknowns(), seed);
    const std::vector<double> xy = random_numbers(2 * a.n_nodes(), seed);
    check_every_solver(a, {}, b, grid_solvers_and({"cg+ad"}), 1e-8);
    check_every_solver(a, {.xy = xy}, b, grid_solvers_and({}), 1e-8);
  }
}

TEST_CASE("every solver agrees with a dense solve on grids of random coefficients") {
  for (const GridShape grid : {GridShape{19, 11}, {1, 1}, {1, 7}, {7, 1}, {2, 9}}) {
    INFO(grid.nx, " by ", grid.ny);
    const BlockMatrix a = random_grid_matrix(grid, 1);
    check_every_solver(a, {.grid = grid}, random_numbers(a.n_unknowns(), 2), {}, 1e-9);
  }
}

TEST_CASE("every solver agrees with a dense solve on the public matrices") {
  const std::optional<Path> folder = public_data("matrices");
  if (!folder) return;
  const std::map<std::string, Names> too_slow = {{"bcsstk01.rsa", {}},     {"bcsstk03.mtx", {}},
                                                 {"bcsstk13.mtx", {"cg"}}, {"lund_a.rsa", {}},
                                                 {"lund_b.mtx", {}},       {"nos1.mtx", {}}};
  for (const auto& matrix : too_slow) {
    INFO(matrix.first);
    const BlockMatrix a = read_matrix(*folder / matrix.first);
    Names unsuited = grid_solvers_and(matrix.second);
    unsuited.emplace_back("cg+ad");
    check_every_solver(a, {}, random_numbers(a.n_unknowns(), 1), unsuited, 1e-6);
  }
  const BlockMatrix mass = read_matrix(*folder / "bcsstm01.mtx");  // singular
  check_every_solver(mass, {}, random_numbers(48, 1), names_of(solver_catalog()), 0);
}

TEST_CASE("no solver answers an indefinite system, or a singular one that has no solution") {
  const GridShape grid{6, 5};
  const std::vector<double> b = random_numbers(30, 1);
  for (unsigned seed = 0; seed < 6; ++seed) {
    BlockMatrix a = random_grid_matrix(grid, seed);
    std::vector<double> row_sums(30);
    multiply(a, std::vector<double>(30, 1.0), row_sums);
    for (Index i = 0; i < 30; ++i) a.value[a.row_start[i]] -= row_sums[i] + (seed == 0 ? 0.5 : 0);
    check_every_solver(a, {.grid = grid}, b, names_of(solver_catalog()), 0);
  }
}

TEST_CASE("every solver gives zero for no load, and is blind to the units") {
  const GridShape grid{5, 4};
  BlockMatrix a = random_grid_matrix(grid, 1);
  for (const SolverEntry& entry : solver_catalog()) {
    std::vector<double> x(20, 1.0);
    checked_solve({entry.name}, a, {.grid = grid}, std::vector<double>(20), x);
    CHECK(x == std::vector<double>(20));
  }
  for (double& value : a.value) value *= 1e-60;
  check_every_solver(a, {.grid = grid}, std::vector<double>(20, 1e-200), {}, 1e-9);
}

}  // namespace
}  // namespace perfora::testing
