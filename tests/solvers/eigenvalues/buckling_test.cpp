#include <cmath>
#include <numbers>

#include "solvers/eigenvalues/pencils.hpp"

namespace perfora::testing {
namespace {

EigenRequest factors(Index n_modes) { return {EigenRequest::Kind::buckling, n_modes}; }

// A simply supported square under the compressive forces nx and ny, by finite differences.
Problem loaded_plate(Index n, double nx, double ny) {
  std::vector<MatrixEntry> entries;
  Values exact;
  const auto wave = [&](Index i) {
    return 4 * std::pow(std::sin(std::numbers::pi * (i + 1) / (2 * (n + 1))), 2);
  };
  for (Index row = 0; row < n * n; ++row) {
    entries.push_back({row, row, 2 * (nx + ny)});
    if (row % n < n - 1) entries.push_back({row, row + 1, -nx});
    if (row + n < n * n) entries.push_back({row, row + n, -ny});
    const double work = nx * wave(row % n) + ny * wave(row / n);
    if (work > 1e-12 * std::abs(nx))
      exact.push_back(std::pow(wave(row % n) + wave(row / n), 2) / work);
  }
  std::ranges::sort(exact);
  return {supported_plate(n, n).k, from_upper_entries(n * n, 1, entries), exact};
}

}  // namespace

TEST_CASE("factor times load does not depend on the load") {
  for (const std::string& name : eigensolver_names()) {
    for (const double load : {1e-12, 1e-3, 1.0, 25.0, 1e3, 1e12}) {
      check_solution(name, loaded_plate(14, 0.17 * load, 0), factors(4));
    }
    check_solution(name, loaded_plate(14, 1, 1), factors(5));
  }
}

TEST_CASE("negative factors never displace positive ones") {
  for (const std::string& name : eigensolver_names()) {
    for (const double tension : {1.0, 10.0, 60.0}) {
      INFO("tension ", tension);
      check_solution(name, loaded_plate(16, 1, -tension), factors(6));
    }
  }
}

TEST_CASE("fewer factors come back where fewer exist, and none in tension") {
  std::mt19937 random(3);
  for (const std::string& name : eigensolver_names()) {
    check_solution(name, loaded_plate(12, -1, 0), factors(3));
    check_solution(name, loaded_plate(12, 0, 0), factors(3));
    Values m(60, 0);
    for (Index i = 0; i < 40; ++i) m[i] = -1.0 / (i + 1);
    m[50] = m[51] = 1e-5;
    m[52] = 3e-6;
    CHECK(check_solution(name, congruent(Values(60, 1), m, random), factors(8)).values.size() == 3);
  }
}

TEST_CASE("buckling needs a positive definite stiffness") {
  const Problem problem = ring(10, 1.9);
  CHECK_THROWS_AS(checked_eigensolve({}, {}, problem.k, problem.m, {}, factors(1)),
                  IndefiniteStiffness);
  CHECK_THROWS_AS(checked_eigensolve({}, {}, scaled(ring(10, 2).k, 0.1), problem.m, {}, factors(1)),
                  NumericalError);
}

TEST_CASE("a slender column buckles at Euler's loads") {
  const Index n = 2000;
  Problem column = supported_plate(n, 1);
  std::vector<MatrixEntry> entries;
  for (Index i = 0; i < n; ++i) {
    entries.push_back({i, i, 2});
    if (i > 0) entries.push_back({i - 1, i, -1});
  }
  column.m = from_upper_entries(n, 1, entries);
  for (double& value : column.exact) value = std::sqrt(value);
  for (const std::string& name : eigensolver_names()) {
    if (name != "dense") check_solution(name, column, factors(6), 1e-4);
  }
}

}  // namespace perfora::testing
