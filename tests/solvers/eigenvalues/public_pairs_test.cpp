// Pairs of the Harwell-Boeing collection. The quoted eigenvalues are from SciPy's eigvalsh.
#include "solvers/eigenvalues/pencils.hpp"
#include "solvers/matrix/formats/read_matrix.hpp"

namespace perfora::testing {
namespace {

void check_pair(const Path& stiffness, const Path& mass, Index n_finite, const Values& lowest,
                double highest) {
  const auto folder = public_data("matrices");
  if (!folder) return;
  Problem problem{read_matrix(*folder / stiffness), read_matrix(*folder / mass)};
  const auto solve = [&](Index n_modes) {
    return checked_eigensolve({"dense"}, {}, problem.k, problem.m, {}, {.n_modes = n_modes});
  };
  problem.exact = solve(n_finite).values;
  for (std::size_t j = 0; j < lowest.size(); ++j) CHECK(problem.exact[j] == near(lowest[j], 1e-7));
  CHECK(problem.exact.back() == near(highest, 1e-7));
  check_contains(message_of<InputError>([&] { solve(n_finite + 6); }),
                 fmt::format("only {}", n_finite));
  for (const std::string& name : eigensolver_names()) {
    for (const Index n_modes : {5, 20, n_finite})
      check_solution(name, problem, {.n_modes = n_modes});
  }
}

}  // namespace

TEST_CASE("bcsstk01 with its singular mass has 24 modes") {
  check_pair("bcsstk01.mtx", "bcsstm01.mtx", 24,
             {27.270485, 69.673790, 77.522236, 155.65143, 258.20594}, 56234.059);
}

TEST_CASE("the Lund pair") {
  check_pair("lund_a.rsa", "lund_b.mtx", 147,
             {208.23665, 574.25614, 1399.1279, 1790.6882, 2263.5156}, 2204623.6);
}

TEST_CASE("ill-conditioned public matrices give their lowest eigenvalue") {
  const auto folder = public_data("matrices");
  if (!folder) return;
  for (const auto& [file, lowest] : std::map<std::string, double>{{"bcsstk03.mtx", 2.9410205e4},
                                                                  {"bcsstk13.mtx", 2.8433281e2},
                                                                  {"nos1.mtx", 1.2335420e2}}) {
    Problem problem{read_matrix(*folder / file)};
    problem.m = diagonal_matrix(Values(problem.k.n_unknowns(), 1));
    problem.exact = checked_eigensolve({}, {}, problem.k, problem.m, {}, {.n_modes = 8}).values;
    CHECK(problem.exact[0] == near(lowest, 1e-7));
    for (const std::string& name : eigensolver_names())
      check_solution(name, problem, {.n_modes = 8});
  }
}

}  // namespace perfora::testing
