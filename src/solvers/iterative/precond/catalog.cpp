#include "solvers/iterative/precond/preconditioner.hpp"

namespace perfora {

const std::vector<PreconditionerEntry>& preconditioner_catalog() {
  static const std::vector<PreconditionerEntry> catalog = {
      PERFORA_LISTED(PreconditionerEntry, diagonal_entry),
      PERFORA_LISTED(PreconditionerEntry, block_diagonal_entry),
      PERFORA_LISTED(PreconditionerEntry, ssor_entry),
      PERFORA_LISTED(PreconditionerEntry, ic_entry),
      PERFORA_LISTED(PreconditionerEntry, block_ic_entry),
      PERFORA_LISTED(PreconditionerEntry, ic0_entry),
      PERFORA_LISTED(PreconditionerEntry, mic0_entry),
      PERFORA_LISTED(PreconditionerEntry, ic11_entry),
      PERFORA_LISTED(PreconditionerEntry, ic12_entry),
      PERFORA_LISTED(PreconditionerEntry, ic13_entry),
      PERFORA_LISTED(PreconditionerEntry, ad_entry),
      PERFORA_LISTED(PreconditionerEntry, amg_entry),
  };
  return catalog;
}

std::unique_ptr<Preconditioner> make_preconditioner(const Spec& spec, const BlockMatrix& a,
                                                    const Hints& hints) {
  const auto& entry = find_named(preconditioner_catalog(), spec.name, "preconditioner");
  return entry.make(a, hints, Options(spec, entry.options));
}

}  // namespace perfora
