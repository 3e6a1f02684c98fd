// What the supports of a model hold, in one field.
#pragma once

#include "analysis/plate.hpp"

namespace perfora {

// direction · (a node's three unknowns) = value. The direction is a unit vector, and mixes only
// the two unknowns that form a vector in the plane: (u, v), or (rx, ry).
struct Hold {
  Index node = 0;
  Triple direction{};
  double value = 0;
  Index support = -1;  // none for a hold that only pins a free motion
};

// Where the vector's two unknowns start among the three, and where the third is.
constexpr int pair_start(Field field) { return field == membrane ? 0 : 1; }
constexpr int single_unknown(Field field) { return field == membrane ? 2 : 0; }

inline Point pair_of(Field field, const Triple& values) {
  return {values[pair_start(field)], values[pair_start(field) + 1]};
}
inline Triple triple_of(Field field, Point pair, double single = 0) {
  return field == membrane ? Triple{pair.x, pair.y, single} : Triple{single, pair.x, pair.y};
}

enum class EdgeState { free, mirror, supported };

struct FieldSupports {
  std::vector<Hold> holds;
  std::vector<Hold> springs;  // the directions in which springs act; no values
  std::vector<EdgeState> edges;
  std::vector<Hold> at_points;  // those holds and springs that act on a single node
};

FieldSupports supports_of(const Plate& plate, Field field);

// Calls visit(support, cell, stiffness) for each share of each spring.
void for_each_spring(const Plate& plate, Field field,
                     const std::function<void(Index, Index, const ElementMatrix&)>& visit);

}  // namespace perfora
