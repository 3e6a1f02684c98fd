#pragma once

#include "solvers/matrix/solver.hpp"

namespace perfora {

const std::vector<FactorizationEntry>& factorization_catalog();

// The factorization that "auto" stands for; any other spec comes back as it is. Throws
// InputError for a solver that this build, or this number of ranks, cannot run.
Spec choose_factorization(const Spec& spec);

std::unique_ptr<Factorization> factorize(const Spec& spec, const BlockMatrix& a,
                                         const Hints& hints);

// The error for a pivot that a factorization cannot go on from; `row` counts from 0.
NumericalError bad_pivot(Index row);

}  // namespace perfora
