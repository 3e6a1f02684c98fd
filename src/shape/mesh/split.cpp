#include "shape/mesh/split.hpp"

#include <utility>

namespace perfora {

void split_cell(const Cell& cell, const std::array<Index, 4>& middle, Index center,
                std::vector<Cell>& children) {
  for (int k = 0; k < cell.size(); ++k) {
    const Index before = middle[(k + cell.size() - 1) % cell.size()];
    children.push_back(center < 0 ? Cell{{cell.node[k], middle[k], before, -1}, cell.zone}
                                  : Cell{{cell.node[k], middle[k], center, before}, cell.zone});
  }
  if (center < 0) children.push_back({{middle[0], middle[1], middle[2], -1}, cell.zone});
}

void cut_into_triangles(std::span<const Point> nodes, const Cell& quad,
                        std::vector<Cell>& triangles) {
  const auto diagonal = [&](int k) {
    return distance(nodes[quad.node[k]], nodes[quad.node[k + 2]]);
  };
  const auto half = [&](int k) {
    return Cell{{quad.node[k], quad.after(k), quad.after(k + 1), -1}, quad.zone};
  };
  const auto worse_half = [&](int k) {
    return std::min(quality_of(nodes, half(k)), quality_of(nodes, half(k + 2)));
  };
  int first = diagonal(0) < diagonal(1) * (1 - 1e-6) ? 0 : 1;
  if (worse_half(first) < worse_half(1 - first) / 3) first = 1 - first;  // it missed a flat corner
  triangles.insert(triangles.end(), {half(first), half(first + 2)});
}

std::vector<Cell> pair_triangles(std::span<const Point> nodes, const std::vector<Cell>& triangles,
                                 const SideSet& kept) {
  constexpr double fair = 0.6;
  struct Pair {
    long rank;  // rounded, so that rounding cannot break a tie
    Index first;
    Index second;
    Cell quad;
  };
  const CellsAtNodes cells_at(count_of(nodes), triangles);
  std::vector<Pair> pairs;
  for (Index c = 0; c < count_of(triangles); ++c) {
    const Cell& own = triangles[c];
    for (int k = 0; k < 3; ++k) {
      const Side other = cells_at.side(own.after(k), own.node[k]);
      if (other.cell < c || kept.contains({own.node[k], own.after(k)})) continue;
      const Cell quad{{own.node[k], triangles[other.cell].after(other.number + 1), own.after(k),
                       own.after(k + 1)}};
      if (const double quality = quality_of(nodes, quad); quality > fair)
        pairs.push_back({std::lround(-1e4 * quality), c, other.cell, quad});
    }
  }
  std::ranges::stable_sort(pairs, {}, &Pair::rank);
  std::vector<Cell> cells = triangles;
  std::vector<bool> taken(cells.size());
  for (const Pair& pair : pairs) {
    if (taken[pair.first] || taken[pair.second]) continue;
    taken[pair.first] = taken[pair.second] = true;
    cells[pair.first] = pair.quad;
    cells[pair.second] = {};
  }
  std::erase_if(cells, [](const Cell& cell) { return cell.node[0] < 0; });
  return cells;
}

void smooth(std::vector<Point>& nodes, std::span<const Cell> cells, Index first_free) {
  constexpr int n_sweeps = 3;
  constexpr double good_enough = 0.7;
  const CellsAtNodes cells_at(count_of(nodes), cells);
  const auto worst_round = [&](Index node) {
    double worst = 1;
    for (const Index c : cells_at.of(node)) worst = std::min(worst, quality_of(nodes, cells[c]));
    return worst;
  };
  for (int sweep = 0; sweep < n_sweeps; ++sweep) {
    for (Index node = first_free; node < count_of(nodes); ++node) {
      Point sum;
      for (const Index c : cells_at.of(node)) sum += center_of(nodes, cells[c]);
      const Point start = std::exchange(nodes[node], sum / count_of(cells_at.of(node)));
      const double after = worst_round(node);
      if (after >= good_enough) continue;
      const Point moved = std::exchange(nodes[node], start);
      if (after > worst_round(node)) nodes[node] = moved;
    }
  }
}

}  // namespace perfora
