#include "solvers/petsc/library.hpp"

#include <new>

#include "core/error.hpp"
#include "core/ranks/ranks.hpp"

namespace perfora {

void check(PetscErrorCode code) {
  if (code == 0) return;
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  char* cause = nullptr;
  PetscErrorMessage(code, nullptr, &cause);
  if (code == PETSC_ERR_LIB || code == PETSC_ERR_FP || code == PETSC_ERR_NOT_CONVERGED ||
      code == PETSC_ERR_MAT_CH_ZRPVT || code == PETSC_ERR_MAT_LU_ZRPVT)
    throw NumericalError("PETSc failed: {}", cause);
  throw InputError("PETSc refused: {}. Check its options.", cause);
}

bool failing_among_ranks() { return std::uncaught_exceptions() > 0 && ranks::count() > 1; }

PetscUse::PetscUse(std::map<std::string, std::string> options) : options_(std::move(options)) {
  const auto set_options = [this] {
    for (const auto& [name, value] : options_) {
      check(PetscOptionsSetValue(nullptr, ("-" + name).c_str(),
                                 value.empty() ? nullptr : value.c_str()));
    }
  };
  if (!PetscInitializeCalled) {  // it is left running after an error
    PETSC_COMM_WORLD = ranks::count() > 1 ? MPI_COMM_WORLD : MPI_COMM_SELF;
    check(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
    set_options();  // some, such as -log_view, are read at the start
    check(PetscInitializeNoArguments());
    PETSC_STDOUT = stderr;  // monitors and views must not mix with the answer
    check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  }
  set_options();  // over those that the start took from PETSC_OPTIONS and petscrc
}

PetscUse::~PetscUse() {
  if (!failing_among_ranks()) PetscFinalize();
}

Names PetscUse::unused_options() const {
  Names unused;
  for (const auto& [name, value] : options_) {
    PetscBool used = PETSC_FALSE;
    check(PetscOptionsUsed(nullptr, name.c_str(), &used));
    if (!used) unused.push_back(name);
  }
  return unused;
}

}  // namespace perfora
