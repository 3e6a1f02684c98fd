// Yoshida's incomplete Cholesky factorizations, by unknowns (IC) and by nodes (BIC). They rewrite
// only the diagonal:  P_i = w A_ii − Σ_{k<i} A_kiᵀ P_k⁻¹ A_ki,  with the acceleration factor w.
#include "solvers/iterative/precond/eisenstat.hpp"

namespace perfora {
namespace {

// Sets each `scaling` to the G⁻¹ of its P. Returns the first node whose P is not positive definite.
template <int B>
std::optional<Index> factor(const BlockMatrix& a, double w, std::vector<Block<B>>& scaling) {
  for (Index i = 0; i < a.n_nodes(); ++i) scaling[i] = w * block_of<B>(a, a.row_start[i]);
  for (Index i = 0; i < a.n_nodes(); ++i) {
    const std::optional<Block<B>> inverse = inverse_cholesky<B>(scaling[i]);
    if (!inverse) return i;
    scaling[i] = *inverse;
    for (Offset k = a.row_start[i] + 1; k < a.row_start[i + 1]; ++k) {
      const Block<B> half = *inverse * block_of<B>(a, k);
      scaling[a.column[k]] -= half.transpose() * half;
    }
  }
  return std::nullopt;
}

// The paper's search is 1.0, 1.1, 1.2, …; past 3 the steps grow.
template <int B>
std::unique_ptr<Preconditioner> make_ic(const BlockMatrix& a, const Options& options) {
  constexpr int most_tenths = 500;
  const std::optional<double> given = options.number("acceleration");
  std::vector<Block<B>> scaling(a.n_nodes());
  for (int tenths = 10;; tenths += tenths < 30 ? 1 : tenths / 5) {
    const double w = given.value_or(tenths / 10.0);
    const std::optional<Index> failed = factor<B>(a, w, scaling);
    if (!failed) {
      return std::make_unique<Eisenstat<B>>(a, std::move(scaling), Figure{"acceleration", w});
    }
    if (given) {
      throw NumericalError(
          "acceleration={} is too small: raise it, or leave it at auto. A pivot is not positive", w)
          .at_row(B * *failed);
    }
    if (tenths > most_tenths) {
      throw NumericalError(
          "the matrix seems indefinite: even with acceleration={}, a pivot is not positive", w)
          .at_row(B * *failed);
    }
  }
}

OptionSpec acceleration_option() {
  return {"acceleration", OptionSpec::Kind::number, "auto",
          "the factor on the diagonal; auto: the first of 1, 1.1, ... that works"};
}

}  // namespace

PreconditionerEntry ic_entry() {
  return {"ic",
          "incomplete Cholesky that rewrites only the diagonal (Yoshida's IC)",
          {acceleration_option()},
          [](const BlockMatrix& a, const Hints&, const Options& options) {
            return make_ic<1>(scalar_form(a), options);
          }};
}

PreconditionerEntry block_ic_entry() {
  return {"block-ic",
          "incomplete Cholesky that rewrites only the nodes' blocks (Yoshida's BIC)",
          {acceleration_option()},
          [](const BlockMatrix& a, const Hints&, const Options& options) {
            return (a.block == 3 ? make_ic<3> : make_ic<1>)(a, options);
          }};
}

}  // namespace perfora
