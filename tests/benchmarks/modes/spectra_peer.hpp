// Timed and checked runs of the eigen solvers, and of Spectra with CHOLMOD.
#pragma once

#include "solvers/eigenvalues/checked_eigensolve.hpp"

namespace perfora {

struct ModalProblem {
  const BlockMatrix& k;
  const BlockMatrix& m;
  Hints hints;
  Index n_modes;
};

struct TimedModes {
  EigenSolution solution;
  double seconds = 0;
};

// The best of two runs on one thread and two on all. Throws if a mode's residual is large.
TimedModes time_spectra(const ModalProblem& problem);

// The best of so many runs. Also throws if an eigenvalue differs from the peer's.
TimedModes time_eigensolver(const std::string& spec, const ModalProblem& problem,
                            const TimedModes& peer, int n_runs);

}  // namespace perfora
