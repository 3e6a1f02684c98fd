#include "matrix/block_matrix.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace perfora {
namespace {

// One pass: the block A_ij adds A_ij x_j to y_i and, off the diagonal, A_ijᵀ x_i to y_j.
template <int B>
void multiply_blocks(const BlockMatrix& a, const double* __restrict x, double* __restrict y) {
  for (Index i = 0; i < a.n_nodes(); ++i) {
    std::array<double, B> sum{};
    for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k) {
      const double* const block = a.value.data() + k * B * B;
      const Index j = a.column[k];
      for (int r = 0; r < B; ++r) {
        for (int c = 0; c < B; ++c) {
          sum[r] += block[B * r + c] * x[B * j + c];
          if (j != i) y[B * j + c] += block[B * r + c] * x[B * i + r];
        }
      }
    }
    for (int r = 0; r < B; ++r) y[B * i + r] += sum[r];
  }
}

}  // namespace

std::size_t BlockMatrix::bytes() const {
  return sizeof(Offset) * row_start.size() + sizeof(Index) * column.size() +
         sizeof(double) * value.size();
}

Offset BlockMatrix::find(Index row, Index col) const {
  const auto last = column.begin() + row_start[row + 1];
  const auto found = std::lower_bound(column.begin() + row_start[row], last, col);
  assert(found != last && *found == col);
  return found - column.begin();
}

BlockMatrix from_upper_entries(Index n_unknowns, int block, std::span<const MatrixEntry> entries) {
  assert(n_unknowns % block == 0);
  std::vector<std::vector<Index>> columns(n_unknowns / block);
  for (const MatrixEntry& entry : entries) columns[entry.row / block].push_back(entry.col / block);

  BlockMatrix a{.block = block};
  for (Index i = 0; i < count_of(columns); ++i) {
    std::vector<Index> row = std::move(columns[i]);
    row.push_back(i);
    std::ranges::sort(row);
    a.column.insert(a.column.end(), row.begin(), std::unique(row.begin(), row.end()));
    a.row_start.push_back(static_cast<Offset>(a.column.size()));
  }
  a.value.resize(a.column.size() * block * block);
  for (const auto& [row, col, value] : entries) {
    double* const target = a.block_at(a.find(row / block, col / block));
    target[block * (row % block) + col % block] += value;
    if (row != col && row / block == col / block) {
      target[block * (col % block) + row % block] += value;
    }
  }
  return a;
}

std::vector<double> diagonal_of(const BlockMatrix& a) {
  std::vector<double> diagonal(a.n_unknowns());
  for (Index row = 0; row < a.n_unknowns(); ++row) {
    diagonal[row] = a.block_at(a.row_start[row / a.block])[(a.block + 1) * (row % a.block)];
  }
  return diagonal;
}

void multiply(const BlockMatrix& a, In x, Out y) {
  std::ranges::fill(y, 0.0);
  (a.block == 3 ? multiply_blocks<3> : multiply_blocks<1>)(a, x.data(), y.data());
}

}  // namespace perfora
