// What the supports and the loads of a case come to on its mesh, to be seen before any solve.
#pragma once

#include "plate/stress/static_result.hpp"

namespace perfora {

class Plate;

// What one support acts on.
struct SupportExtent {
  Index n_points = 0;
  Index n_holes = 0;
  double length = 0;  // of edges and lines
  double area = 0;    // of the metal in regions or in a disc
};

struct Inventory {
  std::vector<SupportExtent> supports;   // one for each of the model's
  std::vector<Named<Resultant>> totals;  // of each load case
  double load_size = 0;                  // the largest sum of the nodal loads' magnitudes
  // Of the mesh that a run would solve, which may have junction elements where this one has none.
  Index condensed_holes = 0;
  Index solved_nodes = 0;
};

// Throws InputError on a load with no place.
Inventory inventory_of(const Plate& plate);

}  // namespace perfora
