#pragma once

#include "solvers/matrix/solver.hpp"

namespace perfora {

// In a build without PETSc it has no `make`, and its summary says how to get one that has.
FactorizationEntry petsc_entry();

}  // namespace perfora
