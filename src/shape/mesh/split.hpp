#pragma once

#include <set>

#include "shape/mesh/mesh.hpp"

namespace perfora {

// Splits a triangle into four triangles or three quadrilaterals, and a quadrilateral into four.
// middle[k] is the node on side k. `center` is the node inside, or −1 to keep to triangles.
void split_cell(const Cell& cell, const std::array<Index, 4>& middle, Index center,
                std::vector<Cell>& children);

// Cuts a quadrilateral along its shorter diagonal, unless that leaves a sliver; of equal ones,
// along that from corner 1 to corner 3.
void cut_into_triangles(std::span<const Point> nodes, const Cell& quad,
                        std::vector<Cell>& triangles);

using SideSet = std::set<std::pair<Index, Index>>;  // each from one node to another

// Joins triangles in pairs, the squarest first, where they make a fair quadrilateral; but never
// across the `kept` sides.
std::vector<Cell> pair_triangles(std::span<const Point> nodes, const std::vector<Cell>& triangles,
                                 const SideSet& kept);

// Moves each node from `first_free` on toward the middle of its neighbours, unless that would
// make the worst of its cells poor.
void smooth(std::vector<Point>& nodes, std::span<const Cell> cells, Index first_free);

}  // namespace perfora
