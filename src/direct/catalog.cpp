#include "direct/catalog.hpp"

namespace perfora {

const std::vector<FactorizationEntry>& factorization_catalog() {
  static const std::vector<FactorizationEntry> catalog = {
      PERFORA_LISTED(FactorizationEntry, cholmod_entry),
      PERFORA_LISTED(FactorizationEntry, eigen_ldlt_entry),
      PERFORA_LISTED(FactorizationEntry, band_entry),
      PERFORA_LISTED(FactorizationEntry, skyline_entry),
      PERFORA_LISTED(FactorizationEntry, skyline_ooc_entry),
  };
  return catalog;
}

Spec choose_factorization(const Spec& spec, const Hints& hints) {
  if (spec.name != "auto") return spec;
  Spec chosen{hints.indefinite ? "eigen-ldlt" : "cholmod", spec.options};
  chosen.options.emplace("ordering", "metis");
  return chosen;
}

std::unique_ptr<Factorization> factorize(const Spec& spec, const BlockMatrix& a,
                                         const Hints& hints) {
  const Spec chosen = choose_factorization(spec, hints);
  const auto& entry = find_named(factorization_catalog(), chosen.name, "direct solver");
  return entry.make(a, hints, Options(chosen, entry.options));
}

NumericalError bad_pivot(Index row) {
  return NumericalError("the matrix is singular or indefinite: the pivot of row {} is not positive",
                        row + 1)
      .at_row(row);
}

}  // namespace perfora
