// Algebra on the B×B blocks of a matrix, for setting preconditioners up.
#pragma once

#include <Eigen/Core>
#include <cmath>

#include "solvers/matrix/small_block.hpp"
#include "solvers/matrix/solver.hpp"

namespace perfora {

template <int B>
using Block = Eigen::Matrix<double, B, B, Eigen::RowMajor>;

template <int B>
Block<B> block_of(const BlockMatrix& a, Offset k) {
  return Eigen::Map<const Block<B>>(a.block_at(k));
}

// G⁻¹, where `pivot` = G Gᵀ and G is lower triangular. Empty unless `pivot` is positive definite.
template <int B>
std::optional<Block<B>> inverse_cholesky(Block<B> pivot) {
  Block<B> inverse = Block<B>::Identity();
  for (int k = 0; k < B; ++k) {
    if (!(pivot(k, k) > 0)) return std::nullopt;
    for (int r = k + 1; r < B; ++r) {
      const double factor = pivot(r, k) / pivot(k, k);
      pivot.row(r) -= factor * pivot.row(k);
      inverse.row(r) -= factor * inverse.row(k);
    }
    inverse.row(k) /= std::sqrt(pivot(k, k));
  }
  return inverse;
}

// G⁻¹ of each diagonal block.
template <int B>
std::vector<Block<B>> block_scaling(const BlockMatrix& a) {
  std::vector<Block<B>> inverses(a.n_nodes());
  for (Index i = 0; i < a.n_nodes(); ++i) {
    const auto inverse = inverse_cholesky<B>(block_of<B>(a, a.row_start[i]));
    if (!inverse) {
      throw NumericalError("the matrix is singular or indefinite, as a diagonal block shows")
          .at_row(B * i);
    }
    inverses[i] = *inverse;
  }
  return inverses;
}

enum class Transposed { no, yes };

// Each node's part of y is its block times its part of x, which may be y itself.
template <int B>
void multiply_nodes(const std::vector<Block<B>>& blocks, Transposed transposed, In x, Out y) {
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const auto own = load_node<B>(&x[B * i]);
    store_node(transposed == Transposed::yes ? plus_transposed({}, blocks[i].data(), own)
                                             : plus_product({}, blocks[i].data(), own),
               &y[B * i]);
  }
}

// Method<3> or Method<1>, whichever suits a matrix of that block size.
template <class Base, template <int> class Method, class... Args>
std::unique_ptr<Base> make_for_block(int block, const Args&... args) {
  if (block == 3) return std::make_unique<Method<3>>(args...);
  return std::make_unique<Method<1>>(args...);
}

}  // namespace perfora
