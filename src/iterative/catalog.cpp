#include "iterative/catalog.hpp"

#include "direct/catalog.hpp"

namespace perfora {

const std::vector<SolverEntry>& solver_catalog() {
  static const std::vector<SolverEntry> catalog = [] {
    std::vector<SolverEntry> entries;
    for (const FactorizationEntry& direct : factorization_catalog()) {
      entries.push_back({direct.name, direct.summary, direct.options, direct.make});
    }
    return entries;
  }();
  return catalog;
}

Spec choose_solver(const Spec& spec, const Hints& hints) {
  return choose_factorization(spec, hints);
}

void check_solver_spec(const Spec& spec) {
  const Spec chosen = choose_solver(spec, {});
  const Options checked(chosen, find_named(solver_catalog(), chosen.name, "solver").options);
}

}  // namespace perfora
