#include "solvers/eigenvalues/catalog.hpp"

namespace perfora {

const std::vector<EigensolverEntry>& eigensolver_catalog() {
  static const std::vector<EigensolverEntry> catalog = {
      lanczos_entry(),
      subspace_entry(),
      subspace_classic_entry(),
      dense_entry(),
  };
  return catalog;
}

void require_eigensolver_fits(std::string_view name, Index n_unknowns) {
  constexpr Index most_dense_unknowns = 5000;  // its time grows as their cube
  if (lowercase(name) != dense_entry().name || n_unknowns <= most_dense_unknowns) return;
  throw InputError("dense takes at most {} unknowns, and here are {} or more. Use lanczos.",
                   with_commas(most_dense_unknowns), with_commas(n_unknowns));
}

OptionSpec residual_option() {
  return {"residual", OptionSpec::Kind::number,
          "1e-8",     "a mode has converged when |K x - lambda M x| / |K x| is below this",
          0,          0.5};
}

}  // namespace perfora
