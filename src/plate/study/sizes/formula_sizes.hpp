// How fine a mesh must be to follow the formulas in a case's loads.
#pragma once

#include "plate/model/case.hpp"
#include "shape/mesh/mesh.hpp"

namespace perfora {

struct LocalSize {
  Point at;
  double size = 0;
};

struct FormulaNeeds {
  std::vector<LocalSize> sizes;  // where the mesh is coarser than it should be
  bool is_too_coarse = false;    // so much that the results would suffer
  std::vector<Warning> warnings;
};

// `fineness` divides the sizes that are asked for.
FormulaNeeds needs_of_formulas(const Case& study, const Mesh& mesh, double fineness = 1);

}  // namespace perfora
