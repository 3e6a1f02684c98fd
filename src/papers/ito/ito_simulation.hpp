// Ito's simulation of his method, which needs no matrix. The eigenvalues are λ_k = k^power. Each
// enters the block with the error 1, which an iteration multiplies by ((λ_k − μ)/(λ_out − μ))²,
// where λ_out is the first eigenvalue above the block.
#pragma once

#include "core/types.hpp"

namespace perfora {

struct ItoSettings {
  Index n_vectors = 0;    // NV
  Index shift_every = 0;  // NI
};

struct ItoRun {
  ItoSettings settings;
  Index n_modes = 0;
  Index shifts = 1;  // the first factorization counts
  Index iterations = 0;

  // Multiplications an unknown, by his counts, for the mean half-bandwidth NB.
  double operations(double bandwidth) const;
};

ItoRun simulate_ito(ItoSettings settings, Index n_modes, double power);

}  // namespace perfora
