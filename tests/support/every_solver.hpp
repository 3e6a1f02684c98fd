// The test that each solver of the catalog must pass. For tests that link src/iterative.
#pragma once

#include <algorithm>

#include "solvers/linear/catalog.hpp"
#include "solvers/linear/checked_solve.hpp"
#include "support/systems.hpp"
#include "support/testing.hpp"

namespace perfora::testing {

// The solvers that need a scalar grid, and `others`.
inline Names grid_solvers_and(Names others) {
  others.insert(others.end(), {"cg+ic11", "cg+ic12", "cg+ic13", "sip", "adi"});
  return others;
}

// Each solver agrees with a dense solve within `tolerance` or, if it is listed as unsuited,
// refuses.
inline void check_every_solver(const BlockMatrix& a, const Hints& hints, In b,
                               const Names& unsuited, double tolerance) {
  const std::vector<double> truth = dense_solve(a, b);
  for (const SolverEntry& entry : solver_catalog()) {
    INFO(entry.name);
    Spec spec{entry.name};
    if (std::ranges::count(entry.options, "tolerance", &OptionSpec::name) > 0) {
      spec.options["tolerance"] = "1e-12";
    }
    std::vector<double> x(b.size());
    std::string refusal;
    try {
      checked_solve(spec, a, hints, b, x);
      CHECK(relative_difference(x, truth) < tolerance);
    } catch (const InputError& error) {
      refusal = error.what();
    } catch (const NumericalError& error) {
      refusal = error.what();
    }
    CHECK_MESSAGE(refusal.empty() == (std::ranges::count(unsuited, entry.name) == 0), refusal);
  }
}

}  // namespace perfora::testing
