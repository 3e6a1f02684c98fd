// The numeric steps: A = L D Lᵀ front by front, and the solves with L.
#pragma once

#include "solvers/direct/multifrontal/kernels.hpp"
#include "solvers/direct/multifrontal/schedule.hpp"

namespace perfora {

// All that follows from the pattern.
struct SymbolicFactor {
  FrontTree tree;
  Schedule schedule;
  Stacks updates;      // of the factorization
  Stacks vectors;      // of a forward sweep, for each right-hand side
  FrontShape largest;  // no front has more pivots, or more strips

  SymbolicFactor(FrontTree fronts, int n_threads);
};

// Fills `factor`, of tree.factor_size numbers, and D, in the order of elimination. It does not stop
// at a bad pivot: the caller looks for the first.
void factor_fronts(const SymbolicFactor& symbolic, const FrontKernels& kernels,
                   const BlockMatrix& a, Out factor, Out pivots);

// x = A⁻¹ b for at most `most_rhs` vectors, in the matrix's own numbering.
void solve_fronts(const SymbolicFactor& symbolic, const FrontKernels& kernels, In factor, In b,
                  Out x, int n_rhs);

}  // namespace perfora
