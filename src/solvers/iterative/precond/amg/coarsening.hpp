// From one level to the next: the interpolation P, and the coarse matrix Pᵀ A P. A node of this
// level has B unknowns, and one of the next has M, one for each motion that P must reproduce.
#pragma once

#include "solvers/iterative/precond/amg/aggregates.hpp"
#include "solvers/iterative/precond/node_blocks.hpp"

namespace perfora {

template <int Rows, int Columns>
using Tile = Eigen::Matrix<double, Rows, Columns, Eigen::RowMajor>;

// Each node's rows of the M motions that cost least energy.
template <int B, int M>
using Motions = std::vector<Tile<B, M>>;

template <int B, int M>
struct Coarsening {
  Graph sources;                    // the pattern of P
  std::vector<Tile<B, M>> weights;  // its blocks
  BlockMatrix matrix;
  Motions<M, M> motions;
  std::vector<double> xy;
  std::size_t workspace_bytes = 0;  // that making it took, beyond what it holds
};

// `scaling` is block_scaling(a). Exists for (B, M) = (1, 1), (3, 3), (3, 6) and (6, 6).
template <int B, int M>
Coarsening<B, M> coarsen(const BlockMatrix& a, const std::vector<Block<B>>& scaling,
                         Motions<B, M> motions, In xy);

}  // namespace perfora
