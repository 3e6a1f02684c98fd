// In large deflection a clamp has a boundary layer of the width l = √(D/N), where N is the tension
// across it. The plate's peak stress is often there, and only cells well below l find it.
#pragma once

#include "plate/analysis/results.hpp"
#include "plate/study/sizes/formula_sizes.hpp"
#include "plate/system/plate.hpp"

namespace perfora {
struct LayerNeeds {
  std::vector<LocalSize> sizes;    // where the mesh is too coarse for its layer
  std::optional<Warning> warning;  // for a mesh that stays as it is
};

// `fineness` divides the sizes that are asked for.
LayerNeeds needs_of_clamps(const Plate& plate, const Results& results, double fineness);

}  // namespace perfora
