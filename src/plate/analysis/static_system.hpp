// K x = f for some load cases, with one factorization.
#pragma once

#include "plate/analysis/results.hpp"
#include "plate/system/system.hpp"

namespace perfora {

struct StaticSystem {
  // Throws NumericalError if the loads would move the plate as a rigid body.
  StaticSystem(const Plate& plate, Fields fields, const std::vector<Loading>& loadings,
               const Touching& touching = {});

  PlateSystem system;
  std::vector<Actions> actions;  // one a load case
  std::vector<double> rhs;       // one after another
};

// Gives the solutions one after another, and notes the solve and its warnings in `results`.
std::vector<double> solve_static(const StaticSystem& problem, const Settings& settings,
                                 Results& results);

// Notes a solve that stands, with its warnings and those of the motions that were pinned.
void note_solve(const PlateSystem& system, SolveRecord record, Results& results);

}  // namespace perfora
