#pragma once

#include "plate/analysis/results.hpp"
#include "plate/system/terms/term.hpp"

namespace perfora {

struct Prestressing {
  Prestress prestress;
  Results results;               // with just the solve, its warnings and its timings
  bool depends_on_mesh = false;  // point supports share the load as the mesh happens to let them
  double crimping_factor = HUGE_VAL;  // beyond which a point force buckles its own cells
};

// Solves for the forces that a load case causes in the plane of the plate.
Prestressing solve_prestress(const Plate& plate, Index load_case, const Settings& settings);

// Those of the system that a prestress stiffens or softens.
Fields fields_under_prestress(const Plate& plate);

}  // namespace perfora
