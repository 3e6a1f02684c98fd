#include "shape/meshing/patch/patch.hpp"

#include <set>
#include <unordered_map>

#include "shape/mesh/split.hpp"
#include "shape/meshing/patch/pieces.hpp"

namespace perfora {
namespace {

void split_coarse_cells(Patch& patch, const std::vector<Cell>& coarse, bool triangles) {
  const auto add_node = [&](Point p) {
    patch.nodes.push_back(p);
    return count_of(patch.nodes) - 1;
  };
  const auto key = [](Index a, Index b) { return (Offset{std::min(a, b)} << 32) + std::max(a, b); };
  std::unordered_map<Offset, Index> middles;
  for (const Loop& loop : patch.loops) {
    for (std::size_t k = 0; k < loop.size(); k += 2) {
      middles[key(loop[k], loop[(k + 2) % loop.size()])] = loop[k + 1];
    }
  }
  for (const Cell& cell : coarse) {
    std::array<Index, 4> middle{};
    for (int k = 0; k < cell.size(); ++k) {
      const auto [entry, is_new] = middles.try_emplace(key(cell.node[k], cell.after(k)));
      if (is_new)
        entry->second =
            add_node(between(patch.nodes[cell.node[k]], patch.nodes[cell.after(k)], 0.5));
      middle[k] = entry->second;
    }
    split_cell(cell, middle, triangles ? -1 : add_node(center_of(patch.nodes, cell)), patch.cells);
  }
}

// No cell is folded, and the sides that only one cell has are just those of the loops. The cells
// then cover the patch once, and leave open its holes and nothing else.
bool fills(const Patch& meshed, const std::vector<Loop>& loops, double least_quality) {
  const CellsAtNodes cells(count_of(meshed.nodes), meshed.cells);
  Index n_open = 0;
  for (const Cell& cell : meshed.cells) {
    if (quality_of(meshed.nodes, cell) < least_quality) return false;
    for (int k = 0; k < cell.size(); ++k)
      n_open += cells.side(cell.after(k), cell.node[k]).cell < 0;
  }
  const SideSet sides = sides_of(loops, 1);
  for (const auto& [from, to] : sides) {
    if (cells.side(from, to).cell < 0) return false;
    if (sides.contains({to, from})) continue;  // a slit
    if (cells.side(to, from).cell >= 0) return false;
    --n_open;
  }
  for (Index node = 0; node < count_of(meshed.nodes); ++node) {
    if (cells.of(node).empty()) return false;
  }
  return n_open == 0;
}

void cut_quadrilaterals(Patch& patch, const std::function<bool(const Cell&)>& should_cut) {
  std::vector<Cell> cells;
  for (const Cell& cell : patch.cells) {
    if (cell.size() == 4 && should_cut(cell)) {
      cut_into_triangles(patch.nodes, cell, cells);
    } else {
      cells.push_back(cell);
    }
  }
  patch.cells = std::move(cells);
}

std::optional<Patch> mesh_whole(const Patch& empty, const SizeAt& size_at, bool triangles,
                                bool line) {
  struct Method {
    bool lined;
    Algorithm algorithm;
    int step;
    double least_quality = 1e-3;
  };
  // Splitting folds a cell that spans a sliver, so the last resorts mesh at the true size. The
  // very last takes the needle that must lie between two edges where they are tangent.
  for (const Method method : {Method{true, Algorithm::delaunay, 2},
                              {false, Algorithm::frontal, 2},
                              {false, Algorithm::frontal, 1},
                              {false, Algorithm::adaptive, 1},
                              {false, Algorithm::frontal, 1, 1e-5}}) {
    Patch patch = empty;
    if (method.lined && line) line_curved_edges(patch);
    const Index first_free = count_of(patch.nodes);
    std::vector<Cell> cells = fill_with_gmsh(patch, size_at, method.algorithm, method.step);
    if (!triangles) cells = pair_triangles(patch.nodes, cells, sides_of(patch.loops, method.step));
    if (method.step == 2) {
      split_coarse_cells(patch, cells, triangles);
    } else {
      patch.cells = cells;
    }
    cut_quadrilaterals(patch, [&](const Cell&) { return triangles; });
    smooth(patch.nodes, patch.cells, first_free);
    // A quadrilateral with a flat corner, as between two nodes of a straight edge, is two
    // triangles.
    cut_quadrilaterals(patch,
                       [&](const Cell& cell) { return quality_of(patch.nodes, cell) < 0.25; });
    if (fills(patch, empty.loops, method.least_quality)) return patch;
  }
  return std::nullopt;
}

// The holes are lined first, so that no seam reaches their edges.
std::optional<Patch> mesh_in_pieces(const Patch& empty, const SizeAt& size_at, bool triangles) {
  Patch patch = empty;
  line_curved_edges(patch);
  cut_quadrilaterals(
      patch, [&](const Cell& cell) { return triangles || quality_of(patch.nodes, cell) < 0.25; });
  for (const Face& face : split_into_pieces(patch, size_at)) {
    const Cutout piece(face, patch.nodes);
    const std::optional<Patch> meshed = mesh_whole(piece.patch, size_at, triangles, false);
    if (!meshed) return std::nullopt;
    piece.paste(*meshed, patch.nodes, patch.cells);
  }
  if (!fills(patch, empty.loops, 1e-5)) return std::nullopt;
  return patch;
}

}  // namespace

SideSet sides_of(const std::vector<Loop>& loops, int step) {
  SideSet sides;
  for (const Loop& loop : loops) {
    for (std::size_t k = 0; k < loop.size(); k += step)
      sides.emplace(loop[k], loop[(k + step) % loop.size()]);
  }
  return sides;
}

std::optional<Patch> mesh_lined_patch(const Patch& empty, const SizeAt& size_at, bool triangles) {
  return mesh_whole(empty, size_at, triangles, false);
}

std::optional<Patch> mesh_patch(const Patch& empty, const SizeAt& size_at, bool triangles) {
  constexpr std::size_t most_holes_whole = 64;
  if (empty.loops.size() > most_holes_whole + 1) {
    if (std::optional<Patch> patch = mesh_in_pieces(empty, size_at, triangles)) return patch;
  }
  return mesh_whole(empty, size_at, triangles, true);
}

}  // namespace perfora
