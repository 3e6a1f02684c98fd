#include "solvers/petsc/entry.hpp"

namespace perfora {

FactorizationEntry petsc_entry() {
  return {"petsc", "not in this build. Run scripts/build-petsc, and use build-petsc/perfora"};
}

}  // namespace perfora
