#include "solvers/direct/catalog.hpp"

#include "solvers/petsc/entry.hpp"

namespace perfora {

const std::vector<FactorizationEntry>& factorization_catalog() {
  static const std::vector<FactorizationEntry> catalog = [] {
    std::vector<FactorizationEntry> entries = {
        PERFORA_LISTED(FactorizationEntry, multifrontal_entry),
        PERFORA_LISTED(FactorizationEntry, cholmod_entry),
        PERFORA_LISTED(FactorizationEntry, eigen_ldlt_entry),
        PERFORA_LISTED(FactorizationEntry, band_entry),
        PERFORA_LISTED(FactorizationEntry, skyline_entry),
        PERFORA_LISTED(FactorizationEntry, skyline_ooc_entry),
    };
    if (petsc_entry().make) entries.push_back(petsc_entry());
    return entries;
  }();
  return catalog;
}

Spec choose_solver(const Spec& spec) {
  if (const FactorizationEntry petsc = petsc_entry(); spec.name == petsc.name && !petsc.make)
    throw InputError("petsc is {}.", petsc.summary);
  if (spec.name == "auto") return {ranks::count() > 1 ? "petsc" : "multifrontal", spec.options};
  if (ranks::count() > 1 && spec.name != "petsc") {
    throw InputError("only petsc works on several ranks. Choose it, or run {} without mpirun.",
                     spec.name);
  }
  return spec;
}

std::unique_ptr<Factorization> factorize(const Spec& spec, const BlockMatrix& a,
                                         const Hints& hints) {
  const Spec chosen = choose_solver(spec);
  const auto& entry = find_named(factorization_catalog(), chosen.name, "direct solver");
  return entry.make(a, hints, Options(chosen, entry.options));
}

Offset factor_entries(const Costs& of_factorization) {
  for (const Figure& figure : of_factorization.figures) {
    if (figure.name == factor_entries_key) return std::get<Offset>(figure.value);
  }
  return static_cast<Offset>(of_factorization.memory_bytes /
                             sizeof(double));  // a library's, unsaid
}

NumericalError bad_pivot(Index row) {
  return NumericalError("the matrix is singular or indefinite: the pivot of row {} is not positive",
                        row + 1)
      .at_row(row);
}

}  // namespace perfora
