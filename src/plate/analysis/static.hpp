#pragma once

#include "plate/analysis/results.hpp"
#include "plate/system/loads/loading.hpp"
#include "plate/system/system.hpp"

namespace perfora {

// One field under some load cases.
struct StaticSystem {
  // Throws NumericalError if the loads would move the plate as a rigid body.
  StaticSystem(const Plate& plate, Field field, const std::vector<Loading>& loadings);

  FieldSystem system;
  std::vector<std::vector<double>> loads;  // one a load case, in the plate's axes
  std::vector<double> rhs;                 // one after another
};

std::vector<Loading> loadings_of(const Plate& plate);

// Solves for every load case with one factorization, and notes that in `results`.
std::vector<double> solve_static(const StaticSystem& problem, const Settings& settings,
                                 Results& results);

// Solves the fields that are loaded.
Results run_static(const Plate& plate, const Settings& settings);

}  // namespace perfora
