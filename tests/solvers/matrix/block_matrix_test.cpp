#include "solvers/matrix/residual.hpp"
#include "support/systems.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

TEST_CASE("the product undoes a dense solve, in blocks and in scalars") {
  const BlockMatrix a = random_matrix(40, 3, 1);
  const std::vector<double> b = random_numbers(120, 2);
  std::vector<double> product(120);
  for (const BlockMatrix& form : {a, scalar_form(a)}) {
    multiply(form, dense_solve(a, b), product);
    CHECK(relative_difference(product, b) < 1e-12);
  }
}

TEST_CASE("a permuted matrix has the permuted solution") {
  const BlockMatrix a = random_matrix(5, 3, 1);
  const std::vector<Index> order = {3, 0, 4, 2, 1};
  const auto moved = [&](In values) {
    std::vector<double> result(15);
    for (Index k = 0; k < 15; ++k) result[k] = values[3 * order[k / 3] + k % 3];
    return result;
  };
  const std::vector<double> b = random_numbers(15, 2);
  CHECK(relative_difference(dense_solve(permuted(a, order), moved(b)), moved(dense_solve(a, b))) <
        1e-12);
}

TEST_CASE("the residual and the backward error follow their definitions") {
  const BlockMatrix a = from_upper_entries(2, 1, {{{0, 0, 4}, {0, 1, -2}, {1, 1, 16}}});
  const Residual residual = true_residual(a, std::vector{3.0, 4.0}, std::vector{1.0, 0.0});
  CHECK(residual.largest == 6);
  CHECK(residual.relative == near(std::sqrt(37.0) / 5, 1e-14));
  CHECK(residual.backward_error == near(1.5 / (1.25 * 2 + 1.5), 1e-14));
}

}  // namespace
}  // namespace perfora::testing
