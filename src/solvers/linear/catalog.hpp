// Every linear solver that a user can name, the direct ones included.
#pragma once

#include "solvers/matrix/solver.hpp"

namespace perfora {

const std::vector<SolverEntry>& solver_catalog();

// The solver that "auto" stands for; any other spec comes back as it is.
Spec choose_solver(const Spec& spec);

// Throws InputError unless the spec names a solver and suits its options.
void check_solver_spec(const Spec& spec);

}  // namespace perfora
