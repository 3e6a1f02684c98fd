// The hierarchy of a multigrid method, and its cycle.
#pragma once

#include "solvers/iterative/precond/preconditioner.hpp"

namespace perfora {

struct HierarchySize {
  Index n_levels = 0;
  Offset n_numbers = 0;  // in all the levels' matrices
  std::size_t bytes = 0;
  std::size_t workspace_bytes = 0;  // of the set-up, at its peak
};

// A matrix and all the coarser ones.
struct Level {
  virtual ~Level() = default;
  virtual void cycle(In r, Out z) = 0;  // z ≈ A⁻¹ r
  virtual void solve(In r, Out z) = 0;  // a closer z, for the level above
  virtual HierarchySize size() const = 0;
};

// `motions` holds, one after another, the vectors that smoothing cannot remove: one for a scalar
// matrix, and three or six otherwise. A level of at most `coarsest` unknowns is factored. The
// matrix must outlive the levels.
std::unique_ptr<Level> make_levels(const BlockMatrix& a, In motions, In xy, Index coarsest);

}  // namespace perfora
