#include "solvers/eigenvalues/pencils.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solvers/eigenvalues/catalog.hpp"
#include "solvers/matrix/dense_products.hpp"

namespace perfora::testing {
namespace {

using std::numbers::pi;

Eigen::VectorXd product(const BlockMatrix& a, In x) {
  Eigen::VectorXd y(a.n_unknowns());
  multiply(a, x, {y.data(), x.size()});
  return y;
}

Values expected_values(const Problem& problem, const EigenRequest& request) {
  Values expected = problem.exact;
  if (request.range) {
    std::erase_if(expected, [&](double value) {
      const double slack = 1e-12 * std::abs(value);
      return value < request.range->low - slack || value > request.range->high + slack;
    });
  } else {
    expected.resize(std::min(request.n_modes, count_of(expected)));
  }
  return expected;
}

void check_vectors(const Problem& problem, const EigenSolution& solution) {
  const Index n = problem.k.n_unknowns();
  const Index n_modes = count_of(solution.values);
  const Eigen::Map<const Dense> x(solution.vectors.data(), n, n_modes);
  const double k_size =
      std::abs(std::ranges::max(problem.k.value, {}, [](double v) { return std::abs(v); }));
  Dense mx(n, n_modes);
  for (Index j = 0; j < n_modes; ++j) {
    mx.col(j) = product(problem.m, solution.vector(j));
    const Eigen::VectorXd kx = product(problem.k, solution.vector(j));
    CHECK((kx - solution.values[j] * mx.col(j)).norm() <=
          1e-5 * kx.norm() + 1e-11 * k_size * x.col(j).norm());
  }
  CHECK((inner_products(x, mx) - Dense::Identity(n_modes, n_modes)).norm() < 1e-6);
}

}  // namespace

BlockMatrix sparse_of(const Eigen::MatrixXd& a, int block) {
  std::vector<MatrixEntry> entries;
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i <= j; ++i) {
      if (a(i, j) != 0) entries.push_back({i, j, a(i, j)});
    }
  }
  return from_upper_entries(static_cast<Index>(a.rows()), block, entries);
}

BlockMatrix diagonal_matrix(const Values& diagonal) {
  std::vector<MatrixEntry> entries(diagonal.size());
  for (Index i = 0; i < count_of(diagonal); ++i) entries[i] = {i, i, diagonal[i]};
  return from_upper_entries(count_of(diagonal), 1, entries);
}

BlockMatrix scaled(BlockMatrix a, double factor) {
  for (double& value : a.value) value *= factor;
  return a;
}

Problem ring(Index n, double diagonal) {
  std::vector<MatrixEntry> entries;
  Values exact;
  for (Index i = 0; i < n; ++i) {
    entries.push_back({i, i, diagonal});
    entries.push_back({std::min(i, (i + 1) % n), std::max(i, (i + 1) % n), -1});
    exact.push_back(diagonal - 2 + 4 * std::pow(std::sin(pi * i / n), 2));
  }
  std::ranges::sort(exact);
  return {from_upper_entries(n, 1, entries), diagonal_matrix(Values(n, 1)), exact};
}

Problem supported_plate(Index nx, Index ny) {
  std::vector<MatrixEntry> entries;
  Values exact;
  const auto wave = [](Index i, Index n) {
    return n == 1 ? 0 : 4 * std::pow(std::sin(pi * (i + 1) / (2 * (n + 1))), 2);
  };
  for (Index row = 0; row < nx * ny; ++row) {
    std::vector<std::pair<Index, double>> stencil = {{row, ny == 1 ? 2 : 4}};
    if (row % nx > 0) stencil.emplace_back(row - 1, -1);
    if (row % nx < nx - 1) stencil.emplace_back(row + 1, -1);
    if (row >= nx) stencil.emplace_back(row - nx, -1);
    if (row + nx < nx * ny) stencil.emplace_back(row + nx, -1);
    for (const auto& [i, a] : stencil) {
      for (const auto& [j, b] : stencil) {
        if (i <= j) entries.push_back({i, j, a * b});
      }
    }
    exact.push_back(std::pow(wave(row % nx, nx) + wave(row / nx, ny), 2));
  }
  std::ranges::sort(exact);
  return {from_upper_entries(nx * ny, 1, entries), diagonal_matrix(Values(exact.size(), 1)), exact};
}

Problem congruent(const Values& k, const Values& m, std::mt19937& random) {
  const Index n = count_of(k);
  std::uniform_real_distribution<double> uniform(-1, 1);
  Dense x = Dense::Identity(n, n);
  for (double& entry : x.reshaped()) entry += 0.6 * uniform(random) / std::sqrt(n);
  const auto transformed = [&](const Values& diagonal, int block) {
    const Eigen::Map<const Eigen::VectorXd> d(diagonal.data(), n);
    return sparse_of(inner_products(x, d.asDiagonal() * x), block);
  };
  Values exact;
  for (Index i = 0; i < n; ++i) {
    if (m[i] > 0) exact.push_back(k[i] / m[i]);
  }
  std::ranges::sort(exact);
  return {transformed(k, n % 3 == 0 ? 3 : 1), transformed(m, n % 6 == 0 ? 3 : 1), exact};
}

EigenSolution check_solution(const std::string& spec, const Problem& problem,
                             const EigenRequest& request, double tolerance,
                             const std::string& factorization) {
  INFO(spec, " on ", problem.k.n_unknowns(), " unknowns, for ", request.n_modes, " modes");
  EigenSolution solution;
  try {
    solution = checked_eigensolve(parse_spec(spec), parse_spec(factorization), problem.k, problem.m,
                                  {}, request);
  } catch (const Error& error) {
    FAIL_CHECK(std::string(error.what()));
    return solution;
  }
  const Values expected = expected_values(problem, request);
  CHECK(solution.values.size() == expected.size());
  for (std::size_t j = 0; j < std::min(expected.size(), solution.values.size()); ++j) {
    CHECK(std::abs(solution.values[j] - expected[j]) <= tolerance * std::abs(expected[j]));
  }
  // The count reached past them all, but that it may stop short of a crowd of equal ones at the
  // end.
  const auto is_below_last = [&](double value) { return value < expected.back(); };
  CHECK(solution.record.sturm.expected >= std::ranges::count_if(expected, is_below_last));
  check_vectors(problem, solution);
  return solution;
}

Offset figure_of(const EigenSolution& solution, std::string_view name) {
  return std::get<Offset>(find_named(solution.record.costs.figures, name, "figure").value);
}

Names eigensolver_names() { return names_of(eigensolver_catalog()); }

}  // namespace perfora::testing
