// The one way in which a system is solved: by name, timed, and checked against the matrix itself.
#pragma once

#include "solvers/matrix/residual.hpp"
#include "solvers/matrix/solver.hpp"

namespace perfora {

struct SolveRecord {
  std::string field;   // what the system is of, such as "bending"; the caller's to fill in
  std::string solver;  // the one that ran, never "auto"
  Index n_unknowns = 0;
  bool iterates = false;
  SolveReport report;
  Residual residual;  // the worst among the right-hand sides
  double setup_seconds = 0;
  double solve_seconds = 0;
  Costs costs;
  // An upper bound on the lowest eigenvalue of the diagonally scaled matrix.
  double eigenvalue_bound = 1;
  std::optional<NumericalError> failure;  // why x cannot be trusted; only from an attempt
};

// A solver that stays ready for more right-hand sides. Its record covers all its work so far. The
// matrix, and what the hints point to, must outlive it.
class CheckedSolver {
 public:
  // Throws where the solver cannot be set up.
  CheckedSolver(const Spec& spec, const BlockMatrix& a, const Hints& hints);

  // Solves A x = b for the vectors that b holds one after another. Throws NumericalError unless
  // the recomputed residual shows that x can be trusted.
  void solve(In b, Out x);
  // The same, but an answer that cannot be trusted leaves a `failure` in the record.
  void attempt(In b, Out x);

  // Solves with no check, for a caller that iterates on top of it and checks its own answer.
  void apply(In b, Out x);
  // Throws InputError, naming the `user`, unless the solver is one that keeps a factor.
  void require_direct(std::string_view user) const;

  // Goes on with another matrix of the same pattern. A direct solver keeps its ordering.
  void refactor(const BlockMatrix& same_pattern);

  // Improves one solution x of A x = b for as long as its corrections keep halving. `residual_of`
  // gives b − A x more exactly than the matrix can. The result is checked like any other.
  using ResidualOf = std::function<std::vector<double>(In x)>;
  void refine(In b, Out x, const ResidualOf& residual_of);

  const SolveRecord& record() const { return record_; }

 private:
  void set_up(const Spec& chosen);
  void check(In b, In x);

  const BlockMatrix* a_;
  Hints hints_;
  const SolverEntry* entry_ = nullptr;
  std::optional<Options> options_;
  std::unique_ptr<Solver> solver_;
  SolveRecord record_;
};

// One solve, or one attempt, by a solver that is then let go.
SolveRecord checked_solve(const Spec& spec, const BlockMatrix& a, const Hints& hints, In b, Out x);
SolveRecord attempt_solve(const Spec& spec, const BlockMatrix& a, const Hints& hints, In b, Out x);

// What the user should know about a solve that stands.
std::vector<Warning> warnings_of(const SolveRecord& record);

std::string_view name_of(Stop stop);

}  // namespace perfora
