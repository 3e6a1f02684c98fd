#include "direct/catalog.hpp"

namespace perfora {

const std::vector<FactorizationEntry>& factorization_catalog() {
  static const std::vector<FactorizationEntry> catalog = {
      PERFORA_LISTED(FactorizationEntry, multifrontal_entry),
      PERFORA_LISTED(FactorizationEntry, cholmod_entry),
      PERFORA_LISTED(FactorizationEntry, eigen_ldlt_entry),
      PERFORA_LISTED(FactorizationEntry, band_entry),
      PERFORA_LISTED(FactorizationEntry, skyline_entry),
      PERFORA_LISTED(FactorizationEntry, skyline_ooc_entry),
  };
  return catalog;
}

Spec choose_factorization(const Spec& spec) {
  return spec.name == "auto" ? Spec{"multifrontal", spec.options} : spec;
}

std::unique_ptr<Factorization> factorize(const Spec& spec, const BlockMatrix& a,
                                         const Hints& hints) {
  const Spec chosen = choose_factorization(spec);
  const auto& entry = find_named(factorization_catalog(), chosen.name, "direct solver");
  return entry.make(a, hints, Options(chosen, entry.options));
}

NumericalError bad_pivot(Index row) {
  return NumericalError("the matrix is singular or indefinite: the pivot of row {} is not positive",
                        row + 1)
      .at_row(row);
}

}  // namespace perfora
