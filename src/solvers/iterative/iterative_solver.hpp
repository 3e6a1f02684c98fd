// An iterative solver is an iteration and a preconditioner. What they all share is here: the
// ordering, the stopping rule, and the restarts from the true residual.
#pragma once

#include "solvers/iterative/precond/preconditioner.hpp"
#include "solvers/matrix/stopping.hpp"

namespace perfora {

// The rows of Lanczos's tridiagonal matrix, whose eigenvalues approach the extreme ones of M⁻¹A.
struct Tridiagonal {
  std::vector<double> diagonal;
  std::vector<double> beside_squared;  // the entry before the diagonal; 0 in the first row
};

// One run of an iteration on A x = r from x = 0, judged by its own, updated residual.
struct Pass {
  std::vector<double> x;
  std::vector<double> residuals;  // the norm after each iteration
  std::optional<Index> breakdown_row;
  Tridiagonal lanczos;  // from CG
};

// `m` may be null. A pass ends once the norm of its residual is at most `until.tolerance`.
using Iteration = Pass(const BlockMatrix& a, Preconditioner* m, In r, const Stopping& until);

Pass conjugate_gradients(const BlockMatrix& a, Preconditioner* m, In r, const Stopping& until);
// x += M⁻¹ (r − A x)
Pass stationary_iteration(const BlockMatrix& a, Preconditioner* m, In r, const Stopping& until);

// The solver with this entry's name, summary and options, and the options of every iterative one.
SolverEntry iterative_entry(PreconditionerEntry entry, Iteration* iteration);

}  // namespace perfora
