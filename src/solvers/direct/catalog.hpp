#pragma once

#include "solvers/matrix/solver.hpp"

namespace perfora {

const std::vector<FactorizationEntry>& factorization_catalog();

// The solver that "auto" stands for; any other spec comes back as it is. Throws
// InputError for a solver that this build, or this number of ranks, cannot run.
Spec choose_solver(const Spec& spec);

std::unique_ptr<Factorization> factorize(const Spec& spec, const BlockMatrix& a,
                                         const Hints& hints);

// The figure that every factorization reports: the entries of its factor, without padding.
constexpr const char* factor_entries_key = "factor_entries";
Offset factor_entries(const Costs& of_factorization);

// The error for a pivot that a factorization cannot go on from; `row` counts from 0.
NumericalError bad_pivot(Index row);

}  // namespace perfora
