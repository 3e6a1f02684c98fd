// What every preconditioner M ≈ A looks like from outside, and their catalog.
#pragma once

#include "solvers/matrix/solver.hpp"

namespace perfora {

// With M = C Cᵀ, plain CG on C⁻¹ A C⁻ᵀ y = C⁻¹ b takes the same steps as preconditioned CG.
// A preconditioner offers this form if it can multiply by that matrix cheaply.
struct SplitForm {
  virtual ~SplitForm() = default;
  virtual void solve_lower(Out v) = 0;                 // v ← C⁻¹ v
  virtual void solve_upper(Out v) = 0;                 // v ← C⁻ᵀ v
  virtual void multiply_lower(In v, Out product) = 0;  // C v
  virtual void multiply_split(In v, Out product) = 0;  // C⁻¹ A C⁻ᵀ v
};

// Built ready for one matrix, which must outlive it. The constructor throws InputError if the
// matrix has the wrong shape, and NumericalError if its values do not suit. It may see the matrix
// in another order than the user's, so it gives a faulty row by at_row() and not in its message.
struct Preconditioner {
  virtual ~Preconditioner() = default;
  virtual void apply(In r, Out z) = 0;  // z = M⁻¹ r
  virtual Costs costs() const = 0;
  // True if apply() is not one fixed linear map; CG then takes its flexible form.
  virtual bool varies() const { return false; }
  virtual SplitForm* split_form() { return nullptr; }
};

using PreconditionerEntry =
    Entry<std::unique_ptr<Preconditioner>(const BlockMatrix&, const Hints&, const Options&)>;

// Each of these is also the solver cg+NAME.
const std::vector<PreconditionerEntry>& preconditioner_catalog();

std::unique_ptr<Preconditioner> make_preconditioner(const Spec& spec, const BlockMatrix& a,
                                                    const Hints& hints);

}  // namespace perfora
