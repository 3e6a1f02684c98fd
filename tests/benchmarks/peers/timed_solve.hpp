// One solve, in a process of its own so that its memory can be measured.
#pragma once

#include "core/files.hpp"
#include "solvers/matrix/solver.hpp"

namespace perfora {

struct TimedSolve {
  double seconds = 0;
  double bytes = 0;       // the peak, beyond the matrix and the two vectors
  double deflection = 0;  // the largest first unknown of a node
  double iterations = 0;
  double flops = 0;
};

// A system on disk, from which those processes read it.
class StoredSystem {
 public:
  StoredSystem(const BlockMatrix& a, In b, const Hints& hints);

  Index n_unknowns() const { return n_unknowns_; }

  // The best of two runs on one thread and two on all. `solver` is CHOLMOD, MUMPS, PARDISO or a
  // spec of Perfora's; "refactor" and "CHOLMOD-refactor" time a second factorization in the order
  // of `dissection`. Throws unless each run's recomputed residual is good.
  TimedSolve best_time(const std::string& solver) const;

 private:
  ScratchFolder folder_;
  Index n_unknowns_;
};

// What such a process does, in the system's folder.
void solve_stored_system(const std::string& solver);

}  // namespace perfora
