#include <omp.h>

#include "solvers/linear/checked_solve.hpp"
#include "support/systems.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

// Five points with a held boundary; the couplings along y are `weak`.
BlockMatrix laplacian(Index side, double weak, double shift = 0) {
  std::vector<MatrixEntry> entries;
  for (Index i = 0; i < side * side; ++i) {
    entries.push_back({i, i, 2 + 2 * weak - shift});
    if (i % side > 0) entries.push_back({i - 1, i, -1});
    if (i >= side) entries.push_back({i - side, i, -weak});
  }
  return from_upper_entries(side * side, 1, entries);
}

TEST_CASE("multigrid needs few iterations on scalar grids of any size and anisotropy") {
  for (const Index side : {40, 160}) {
    for (const BlockMatrix& a :
         {laplacian(side, 1), laplacian(side, 1e-3), random_grid_matrix({side, side}, 1)}) {
      const std::vector<double> truth = random_numbers(a.n_unknowns(), 2);
      std::vector<double> b(truth.size());
      std::vector<double> x(truth.size());
      multiply(a, truth, b);
      const SolveRecord record = checked_solve(parse_spec("cg+amg:coarsest=20"), a, {}, b, x);
      CHECK(record.report.iterations <= 15);
      CHECK(figure_of<Offset>(record.costs, "levels") >= 3);
      CHECK(relative_difference(x, truth) < 1e-5);
    }
  }
}

TEST_CASE("multigrid coarsens random matrices down to a single node") {
  for (unsigned seed = 0; seed < 10; ++seed) {
    INFO("seed ", seed);
    const BlockMatrix a = random_matrix(static_cast<Index>(2 + 29 * seed), seed % 2 ? 1 : 3, seed);
    const std::vector<double> b = random_numbers(a.n_unknowns(), seed);
    std::vector<double> x(b.size());
    checked_solve(parse_spec("cg+amg:coarsest=1,tolerance=1e-12"), a, {}, b, x);
    CHECK(relative_difference(x, dense_solve(a, b)) < 1e-8);
  }
}

TEST_CASE("multigrid has the same bits on any number of threads") {
  const BlockMatrix a = random_grid_matrix({90, 70}, 1);
  const std::vector<double> b = random_numbers(a.n_unknowns(), 2);
  const int usual = omp_get_max_threads();
  std::vector answers(2, b);
  for (const int k : {0, 1}) {
    omp_set_num_threads(1 + 2 * k);
    checked_solve({"cg+amg"}, a, {}, b, answers[k]);
  }
  omp_set_num_threads(usual);
  CHECK((answers[0] == answers[1]));
}

TEST_CASE("multigrid refuses a matrix whose smoothest motion has negative energy") {
  const BlockMatrix a = laplacian(50, 1, 0.02);
  std::vector<double> x(a.n_unknowns());
  const std::vector<double> b = random_numbers(x.size(), 1);
  check_contains(message_of<NumericalError>([&] { checked_solve({"cg+amg"}, a, {}, b, x); }),
                 "indefinite");
}

}  // namespace
}  // namespace perfora::testing
