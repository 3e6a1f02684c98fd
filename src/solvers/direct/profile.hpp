// K = Uᵀ D U on a skyline, without pivoting: the layout and the kernels that the band solver and
// both skyline solvers share. Column j is kept from its first non-zero row m_j down to the
// diagonal:
//   g_ij = k_ij − Σ_r u_ri g_rj,   u_ij = g_ij / d_i,   d_j = k_jj − Σ_r u_rj g_rj.
// Neighbouring columns of like height are padded to a dense panel, so the sums are matrix products.
#pragma once

#include <Eigen/Core>

#include "solvers/matrix/solver.hpp"
#include "solvers/ordering/ordering.hpp"

namespace perfora {

// How Eigen rounds a sum depends on where its terms lie, so results repeat only if the numbers
// always start at the same alignment.
using AlignedNumbers = Eigen::VectorXd;

// The rows top … end − 1 of the columns first … end − 1, stored row by row.
struct Panel {
  Index top = 0;
  Index first = 0;
  Index end = 0;
  Offset start = 0;     // of its numbers, among those of all panels
  Index last_user = 0;  // the last panel that has rows among its columns

  Index width() const { return end - first; }
  Offset size() const { return Offset{end - top} * width(); }
};

// The panels first … end − 1 and, while they are in memory, their numbers.
struct ColumnBlock {
  Index first = 0;
  Index end = 0;
  double* numbers = nullptr;
};

class Profile {
 public:
  enum class Shape { skyline, band };

  // No panel of more than one column will hold more than `most_numbers`.
  Profile(const BlockMatrix& a, const Hints& hints, std::string_view ordering, Shape shape,
          Offset most_numbers = std::numeric_limits<Offset>::max());

  const std::vector<Panel>& panels() const { return panels_; }
  Offset n_numbers(ColumnBlock block) const;
  Index tallest_column() const { return tallest_column_; }
  Index n_negative_pivots() const;
  // Of the pivots and the indices; the panels' numbers are the caller's to add.
  Costs costs() const;

  // The form in which assemble() takes a matrix.
  BlockMatrix by_columns(const BlockMatrix& a) const;
  void assemble(const BlockMatrix& columns, ColumnBlock block) const;
  // Finishes a block that has been reduced by all those before it. Throws on an unusable pivot.
  // One thread hands each finished panel to `store`, which must not throw, while the others go on.
  using Store = std::function<void(Offset start, In numbers)>;
  void factor(ColumnBlock block, const Store& store = {});
  // Reduces the rows of `related` that lie among the columns of the finished block `main`.
  void reduce(ColumnBlock related, ColumnBlock main) const;

  // x = K⁻¹ b. fetch(k) brings the k-th of the n_blocks finished blocks into memory.
  void solve(In b, Out x, int n_rhs, Index n_blocks,
             const std::function<ColumnBlock(Index)>& fetch) const;

 private:
  double* numbers_of(Index panel, ColumnBlock block) const {
    return block.numbers + (panels_[panel].start - panels_[block.first].start);
  }
  void finish(const Panel& panel, double* numbers);

  Order nodes_;
  Order unknowns_;
  bool indefinite_;
  std::vector<Panel> panels_;
  std::vector<double> pivots_;
  Offset n_entries_ = 0;  // without the panels' padding
  Index tallest_column_ = 0;
};

}  // namespace perfora
