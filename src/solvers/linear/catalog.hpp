// Every linear solver that a user can name, the direct ones included.
#pragma once

#include "solvers/direct/catalog.hpp"

namespace perfora {

const std::vector<SolverEntry>& iterative_catalog();

// The factorizations, and those.
const std::vector<SolverEntry>& solver_catalog();

// Throws InputError unless the spec names a solver and suits its options.
void check_solver_spec(const Spec& spec);

}  // namespace perfora
