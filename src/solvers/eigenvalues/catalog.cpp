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

OptionSpec residual_option() {
  return {"residual", OptionSpec::Kind::number,
          "1e-8",     "a mode has converged when |K x - lambda M x| / |K x| is below this",
          0,          0.5};
}

}  // namespace perfora
