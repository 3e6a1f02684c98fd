// The static analysis of a plate in large deflection.
#pragma once

#include "plate/analysis/nonlinear/stretching.hpp"
#include "plate/analysis/results.hpp"
#include "plate/model/case.hpp"

namespace perfora {
// Nothing superposes, so each load case and combination is solved by itself.
Results run_large_deflection(const Plate& plate, const LargeDeflection& options,
                             const Settings& settings);

struct DeflectedPlate {
  std::shared_ptr<const Stretching> stretching;
  Deflected state;
};

// The checked, stable state under one load case. Notes the solves and their warnings in `results`.
DeflectedPlate deflect(const Plate& plate, Index load_case, const LargeDeflection& options,
                       const Settings& settings, Results& results);

}  // namespace perfora
