// When an iteration is done.
#pragma once

#include "solvers/matrix/solver.hpp"

namespace perfora {

struct Stopping {
  double tolerance = 0;
  bool by_largest = false;  // on max |r|, and not on ‖r‖₂/‖b‖₂
  Index max_iterations = 0;

  // max |r| or ‖r‖₂
  double norm(In r) const;
};

// tolerance, norm and max_iterations
std::vector<OptionSpec> stopping_options();
Stopping stopping_of(const Options& options, Index n_unknowns);

// The row of the entry of largest magnitude.
Index largest_row(In v);

}  // namespace perfora
