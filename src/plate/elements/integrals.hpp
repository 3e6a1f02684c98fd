// Loads and springs, consistent with an element's own displacements.
#pragma once

#include <functional>

#include "plate/elements/element.hpp"

namespace perfora {

// The three components that do work on a node's three unknowns, at a point of the plate.
using Intensity = std::function<Triple(Point)>;

ElementVector load_at(const Element& element, const ElementCell& cell, Natural at,
                      const Triple& force);
ElementVector area_load(const Element& element, const ElementCell& cell, const Intensity& load);
ElementVector side_load(const Element& element, const ElementCell& cell, int side,
                        const Intensity& load);

// ∫ Nᵀ S N, over the cell or along a side, for a symmetric 3 × 3 matrix S.
using Matrix3 = std::array<Triple, 3>;
ElementMatrix area_product(const Element& element, const ElementCell& cell, const Matrix3& s);
ElementMatrix side_product(const Element& element, const ElementCell& cell, int side,
                           const Matrix3& s);

inline Matrix3 diagonal_matrix(const Triple& d) {
  return {{{d[0], 0, 0}, {0, d[1], 0}, {0, 0, d[2]}}};
}

// ∫ N dA of each corner's linear function: its share of the cell.
CornerValues corner_areas(const ElementCell& cell);

// The mean (Nxx, Nyy, Nxy) of a cell, from balanced forces in the plane on its corners.
Triple mean_membrane_force(const ElementCell& cell, const std::array<Point, 4>& on_corners);

}  // namespace perfora
