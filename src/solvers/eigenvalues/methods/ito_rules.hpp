// The operation counts and the rules of T. Ito, "A method for large-capacity eigenvalue analysis".
// `bandwidth` is his NB, the mean half-bandwidth; `n_vectors` is NV, and `n_modes` is N.
#pragma once

#include "core/types.hpp"

namespace perfora {

// Multiplications an unknown, with a diagonal M: of one shift (NOPS) and of one iteration (NOPI).
double ito_shift_cost(double bandwidth);
double ito_iteration_cost(double bandwidth, Index n_vectors, Index n_modes);

// NV = max(3, (NB/3)^0.6)
Index ito_vectors(double bandwidth);

// NI = 2 for three vectors, and otherwise 2 NOPS/NOPI + 2
Index ito_shift_every(double bandwidth, Index n_vectors, Index n_modes);

// θ = (tolerance/error)^(1/(2S − 1)): the rate at which an eigenvalue whose last relative change
// was `error` converges within S = `n_iterations` more.
double ito_rate(double error, double tolerance, Index n_iterations);

// μ = (a + θ c)/(1 + θ): the highest shift at which the estimate a converges at the rate θ, when
// the estimate c stands for the nearest eigenvalue outside the block.
double ito_shift(double a, double c, double rate);

}  // namespace perfora
