// Symmetric successive over-relaxation, Taniguchi's splitting method: P = D / ω.
// This M is his divided by ω, which changes no iterate and no condition number.
#include "solvers/iterative/precond/eisenstat.hpp"

namespace perfora {
namespace {

std::unique_ptr<Preconditioner> make_ssor(const BlockMatrix& a, const Hints& /*hints*/,
                                          const Options& options) {
  const double omega = options.number("omega").value();
  const BlockMatrix scalar = scalar_form(a);
  std::vector<Block<1>> scaling = block_scaling<1>(scalar);
  for (Block<1>& inverse : scaling) inverse *= std::sqrt(omega);
  return std::make_unique<Eisenstat<1>>(scalar, std::move(scaling), Figure{"omega", omega});
}

}  // namespace

PreconditionerEntry ssor_entry() {
  return {
      "ssor",
      "symmetric over-relaxation (Taniguchi's splitting)",
      {{"omega", OptionSpec::Kind::number, "1", "the relaxation factor, between 0 and 2", 0, 2}},
      make_ssor};
}

}  // namespace perfora
