// The one way in which a system is solved: by name, timed, and checked against the matrix itself.
#pragma once

#include "solvers/matrix/residual.hpp"
#include "solvers/matrix/solver.hpp"

namespace perfora {

struct SolveRecord {
  std::string field;   // what the system is of, such as "bending"; the caller's to fill in
  std::string solver;  // the one that ran, never "auto"
  Index n_unknowns = 0;
  SolveReport report;
  Residual residual;  // the worst among the right-hand sides
  double setup_seconds = 0;
  double solve_seconds = 0;
  Costs costs;
  // An upper bound on the lowest eigenvalue of the diagonally scaled matrix.
  double eigenvalue_bound = 1;
  std::optional<NumericalError> failure;  // why x cannot be trusted; only from attempt_solve
};

// Solves A x = b for the vectors that b holds one after another. Throws NumericalError unless the
// recomputed residual shows that x can be trusted.
SolveRecord checked_solve(const Spec& spec, const BlockMatrix& a, const Hints& hints, In b, Out x);

// The same, but an answer that cannot be trusted comes back as a record with its `failure`. It
// still throws where the solver cannot be set up.
SolveRecord attempt_solve(const Spec& spec, const BlockMatrix& a, const Hints& hints, In b, Out x);

// What the user should know about a solve that stands.
std::vector<Warning> warnings_of(const SolveRecord& record);

std::string_view name_of(Stop stop);

}  // namespace perfora
