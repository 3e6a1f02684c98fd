// What the commands solve and compare write as JSON.
#pragma once

#include "solvers/linear/comparison.hpp"

namespace perfora {

struct Timing {
  std::string step;
  double seconds = 0;
};

std::string solve_summary(std::string_view title, const BlockMatrix& a, Index n_rhs,
                          const SolveRecord& record, const std::vector<Timing>& timings);

std::string comparison_summary(std::string_view title, const BlockMatrix& a, Index n_rhs,
                               const std::vector<Trial>& trials,
                               const std::vector<Timing>& timings);

}  // namespace perfora
