#include "support/systems.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "support/testing.hpp"

namespace perfora::testing {

std::vector<double> random_numbers(std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<double> numbers(count);
  for (double& number : numbers) number = std::uniform_real_distribution(-1.0, 1.0)(random);
  return numbers;
}

// A sum of terms v vᵀ, each on two nodes, and a little on the diagonal.
BlockMatrix random_matrix(Index n_nodes, int block, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<double> scale = random_numbers(n_nodes * block, random());
  std::vector<MatrixEntry> entries;
  for (Index row = 0; row < count_of(scale); ++row) {
    scale[row] = std::pow(4.0, scale[row]);
    entries.push_back({row, row, 0.05 * scale[row] * scale[row]});
  }
  for (Index term = 0; term < 3 * n_nodes; ++term) {
    const Index i = term / 3;
    const auto j =
        static_cast<Index>((i + 1 + random() % (term % 41 == 0 ? n_nodes : 9)) % n_nodes);
    if (i == j) continue;
    const std::vector<double> v = random_numbers(2 * block, random());
    const auto row_of = [&](int k) { return block * (k < block ? i : j) + k % block; };
    for (int r = 0; r < 2 * block; ++r) {
      for (int c = 0; c < 2 * block; ++c) {
        const double value = v[r] * v[c] * scale[row_of(r)] * scale[row_of(c)];
        if (row_of(r) <= row_of(c)) entries.push_back({row_of(r), row_of(c), value});
      }
    }
  }
  return from_upper_entries(n_nodes * block, block, entries);
}

BlockMatrix random_grid_matrix(GridShape grid, unsigned seed) {
  const Index n = grid.nx * grid.ny;
  const std::vector<double> noise = random_numbers(2 * n, seed);
  std::vector<MatrixEntry> entries;
  const auto link = [&](Index i, Index step, bool first, bool last, double conductance) {
    entries.push_back({i, i, first ? 2 * conductance : conductance});
    if (last) return;
    entries.insert(entries.end(), {{i, i + step, -conductance}, {i + step, i + step, conductance}});
  };
  for (Index i = 0; i < n; ++i) {
    link(i, 1, i % grid.nx == 0, i % grid.nx == grid.nx - 1, 1.5 + noise[2 * i]);
    link(i, grid.nx, i < grid.nx, i >= n - grid.nx, 1.5 + noise[2 * i + 1]);
  }
  return from_upper_entries(n, 1, entries);
}

std::vector<double> dense_solve(const BlockMatrix& a, In b) {
  const std::size_t n = a.n_unknowns();
  const std::size_t width = n + b.size() / n;
  std::vector<std::vector<double>> rows(n, std::vector<double>(width));
  for_each_upper_entry(a, [&](Index i, Index j, double value) { rows[i][j] = rows[j][i] = value; });
  for (std::size_t k = 0; k < b.size(); ++k) rows[k % n][n + k / n] = b[k];
  for (std::size_t k = 0; k < n; ++k) {
    const auto size = [k](const std::vector<double>& row) { return std::abs(row[k]); };
    std::swap(rows[k], *std::ranges::max_element(rows.begin() + k, rows.end(), {}, size));
    for (std::size_t i = k + 1; i < n; ++i) {
      const double factor = rows[i][k] / rows[k][k];
      if (factor == 0) continue;
#pragma omp simd
      for (std::size_t j = k; j < width; ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  std::vector<double> x(b.size());
  for (std::size_t first = 0; first < b.size(); first += n) {
    for (std::size_t i = n; i-- > 0;) {
      double sum = rows[i][n + first / n];
      for (std::size_t j = i + 1; j < n; ++j) sum -= rows[i][j] * x[first + j];
      x[first + i] = sum / rows[i][i];
    }
  }
  return x;
}

std::vector<double> solved(Solver& solver, In b, int n_rhs) {
  std::vector<double> x(b.size());
  CHECK(solver.solve(b, x, n_rhs).stop == Stop::converged);
  return x;
}

double relative_difference(In x, In truth) {
  double difference = 0;
  double size = 0;
  for (std::size_t i = 0; i < truth.size(); ++i) {
    if (!std::isfinite(x[i])) return HUGE_VAL;
    difference = std::max(difference, std::abs(x[i] - truth[i]));
    size = std::max(size, std::abs(truth[i]));
  }
  return difference / size;
}

}  // namespace perfora::testing
