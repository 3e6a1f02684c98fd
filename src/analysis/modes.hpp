// Natural frequencies and buckling factors.
#pragma once

#include "analysis/results.hpp"
#include "analysis/system.hpp"

namespace perfora {

struct ModeOptions {
  Index count = 0;
  std::optional<EigenRange> range;  // in hertz, in place of a count
  PerField<bool> fields{false, true};
  bool lumped = false;
  bool prestress = false;
  Index load_case = 0;  // whose in-plane loads stress the plate
};

// K φ = ω² M φ; with a prestress, K + Kg in place of K.
Results run_modal(const Plate& plate, const ModeOptions& options, const Settings& settings);

// K φ = −λ Kg φ, for the lowest positive λ.
Results run_buckling(const Plate& plate, const ModeOptions& options, const Settings& settings);

// Solves for the membrane forces of a load case, and gives each cell's. Compression that is
// mere rounding is left out.
std::vector<Triple> prestress_of(const Plate& plate, Index load_case, const Settings& settings,
                                 Results& results);

}  // namespace perfora
