#include <array>
#include <numeric>

#include "solvers/eigenvalues/methods/ito_rules.hpp"
#include "solvers/eigenvalues/pencils.hpp"

namespace perfora::testing {

TEST_CASE("Ito's rules give the vectors and the iterations a shift for forty modes") {
  constexpr std::array<std::array<Index, 3>, 7> table = {{{10, 3, 2},
                                                          {30, 4, 4},
                                                          {60, 6, 5},
                                                          {100, 8, 7},
                                                          {200, 12, 9},
                                                          {600, 24, 14},
                                                          {1000, 33, 16}}};
  for (const auto& [bandwidth, n_vectors, shift_every] : table) {
    CHECK(ito_vectors(bandwidth) == n_vectors);
    CHECK(ito_shift_every(bandwidth, n_vectors, 40) == shift_every);
  }
  CHECK(ito_rate(1e-3, 1e-6, 2) == near(0.1, 1e-12));
  CHECK(ito_shift(1, 12, 0.1) == near(2, 1e-12));
}

TEST_CASE("twenty modes of a hundred take about the iterations of Ito's Table 1") {
  Values k(100);
  std::iota(k.begin(), k.end(), 1);
  const Problem problem{diagonal_matrix(k), diagonal_matrix(Values(100, 1)), k};
  constexpr std::array<std::array<Index, 3>, 4> table = {
      {{3, 2, 42}, {6, 1, 30}, {10, 1, 19}, {15, 1, 16}}};
  for (const auto& [n_vectors, shift_every, printed] : table) {
    const EigenSolution solution =
        checked_eigensolve(parse_spec(fmt::format("subspace:vectors={},shift_every={},residual=0.1",
                                                  n_vectors, shift_every)),
                           {}, problem.k, problem.m, {}, {.n_modes = 20});
    CHECK(solution.values.back() == near(20, 1e-5));
    CHECK(solution.record.iterations == near(printed, 0.3));
    CHECK(figure_of(solution, "shifts") == near(1.0 * printed / shift_every, 0.4));
  }
}

TEST_CASE("no choice of vectors, shifts or blocks loses a mode") {
  const Problem plate = supported_plate(12, 12);
  for (const Index n_vectors : {1, 2, 3, 5, 40, 500}) {
    for (const Index shift_every : {1, 3, 1000}) {
      check_solution(fmt::format("subspace:vectors={},shift_every={}", n_vectors, shift_every),
                     plate, {.n_modes = 14});
    }
  }
  for (const Index block : {1, 2, 7, 64}) {
    check_solution(fmt::format("lanczos:block={}", block), plate, {.n_modes = 14});
  }
}

TEST_CASE("the classic method does not shift, and Lanczos factors only twice") {
  const Problem plate = supported_plate(25, 25);
  CHECK(figure_of(check_solution("subspace-classic", plate, {.n_modes = 20}), "shifts") == 1);
  CHECK(figure_of(check_solution("lanczos", plate, {.n_modes = 21}), "factorizations") == 2);
}

}  // namespace perfora::testing
