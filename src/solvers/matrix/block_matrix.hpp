#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/ranks/ranks.hpp"

namespace perfora {

// A symmetric matrix, stored as the blocks of its upper triangle, row after row. A block row is a
// "node". Columns ascend within a row, and every row starts with its diagonal block, stored whole.
struct BlockMatrix {
  int block = 1;                     // unknowns a node: 3, or 1 for a scalar problem
  std::vector<Offset> row_start{0};  // n_nodes + 1 offsets into `column`
  std::vector<Index> column;         // of each block
  std::vector<double> value;         // block² numbers a block, row by row
  // Where the ranks hold the matrix between them, this one's nodes; its other rows are empty. Only
  // petsc solves with such a matrix. diagonal_of, multiply and true_residual speak for all of it.
  std::optional<ranks::Range> share;

  ranks::Range held_nodes() const { return share.value_or(ranks::Range{0, n_nodes()}); }
  // Makes a vector that was worked out from the rows held into that of the whole matrix.
  void complete(Out vector) const {
    if (share) ranks::add_up(vector);
  }
  Index n_nodes() const { return count_of(row_start) - 1; }
  Index n_unknowns() const { return block * n_nodes(); }
  Offset n_blocks() const { return row_start.back(); }
  double* block_at(Offset k) { return value.data() + k * block * block; }
  const double* block_at(Offset k) const { return value.data() + k * block * block; }
  std::size_t bytes() const;

  // Where the block (row, col) is; it must be in the pattern.
  Offset find(Index row, Index col) const;
};

// Calls visit(row, col, value) for each stored number with row <= col, stored zeros included.
template <class Visit>
void for_each_upper_entry(const BlockMatrix& a, Visit visit) {
  for (Index i = 0; i < a.n_nodes(); ++i) {
    for (int r = 0; r < a.block; ++r) {
      for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k) {
        for (int c = a.column[k] == i ? r : 0; c < a.block; ++c) {
          visit(a.block * i + r, a.block * a.column[k] + c, a.block_at(k)[a.block * r + c]);
        }
      }
    }
  }
}

struct MatrixEntry {
  Index row;
  Index col;
  double value;
};

// From scalar entries with row <= col, in any order. Repeated entries add up.
BlockMatrix from_upper_entries(Index n_unknowns, int block, std::span<const MatrixEntry> entries);

// The same matrix with its node order[k] as node k.
BlockMatrix permuted(const BlockMatrix& a, std::span<const Index> order);

// The same matrix in 1×1 blocks, without the zeros off its diagonal.
BlockMatrix scalar_form(const BlockMatrix& a);

std::vector<double> diagonal_of(const BlockMatrix& a);

// y = A x
void multiply(const BlockMatrix& a, In x, Out y);

}  // namespace perfora
