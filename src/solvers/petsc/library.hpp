// PETSc's start, end and errors, in C++ terms.
#pragma once

#include <petscsys.h>

#include <map>
#include <string>

#include "core/text.hpp"

namespace perfora {

// Throws the kind of error that PETSc's code stands for.
void check(PetscErrorCode code);

// Whether an error is passing through on one of several ranks. It may be this rank's alone, and
// PETSc's clean-up, which waits for all of them, would then never return.
bool failing_among_ranks();

// PETSc runs, with these options, while the object lives.
class PetscUse {
 public:
  explicit PetscUse(std::map<std::string, std::string> options);
  ~PetscUse();
  PetscUse(const PetscUse&) = delete;
  PetscUse& operator=(const PetscUse&) = delete;

  Names unused_options() const;

 private:
  std::map<std::string, std::string> options_;
};

// Owns a Mat, a Vec, a KSP or the like.
template <class Handle, PetscErrorCode (*destroy)(Handle*)>
class Owned {
 public:
  Owned() = default;
  ~Owned() {
    if (!failing_among_ranks()) destroy(&handle_);
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  operator Handle() const { return handle_; }
  Handle* address() { return &handle_; }

 private:
  Handle handle_ = nullptr;
};

}  // namespace perfora
