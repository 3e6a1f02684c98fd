// The metal between neighbouring holes.
#pragma once

#include "shape/geometry/geometry.hpp"

namespace perfora {

struct Ligament {
  std::string from;  // the holes' names
  std::string to;
  Curve line;  // the shortest way across

  double width() const { return distance(line.from, line.to); }
};

// Two holes are neighbours if no third one reaches into the circle through their ligament's ends,
// enlarged by a tenth. Holes that touch have no ligament.
std::vector<Ligament> find_ligaments(const std::vector<Hole>& holes, double tolerance);

}  // namespace perfora
