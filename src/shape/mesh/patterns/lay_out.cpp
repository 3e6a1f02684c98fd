#include "shape/mesh/patterns/lay_out.hpp"

#include <numeric>

#include "core/partition.hpp"

namespace perfora {
namespace {

Mesh ordinary_part(const Mesh& mesh) {
  Mesh part = mesh;
  part.nodes.resize(mesh.n_ordinary_nodes());
  part.n_junction_nodes = 0;
  part.patterns.clear();
  part.original.clear();
  return part;
}

// So that it goes on standing for the same fine mesh.
void recount(Mesh& shown, const Mesh& solved) {
  shown.condensed = solved.condensed;
  shown.condensed.area = 0;
  shown.condensed.area = area_of(solved) - area_of(shown);
  shown.condensed.nodes = solved.n_fine_nodes() - count_of(shown.nodes);
  shown.condensed.cells = solved.n_fine_cells() - count_of(shown.cells);
}

// Gives a node of the mesh to each of the tiles' nodes; −1 stands for one that is not yet known.
std::vector<Index> number_nodes(const PatternMesh& pattern, const std::vector<Index>& tiles,
                                Index n_ordinary, Mesh& mesh) {
  const TileMesh& tile = pattern.tile;
  Partition same(count_of(tiles) * tile.n_border);
  for (Index k = 0; k < count_of(tiles); ++k) {
    for (int side = 0; side < pattern.tiling.n_sides(); ++side) {
      const auto beyond = std::ranges::lower_bound(tiles, pattern.neighbour(tiles[k], side));
      if (beyond == tiles.end() || *beyond != pattern.neighbour(tiles[k], side)) continue;
      const auto other = static_cast<Index>(beyond - tiles.begin());
      auto facing = tile.sides[pattern.tiling.opposite(side)].rbegin();
      for (const Index node : tile.sides[side])
        same.join(k * tile.n_border + node, other * tile.n_border + *facing++);
    }
  }
  std::vector<Index> shared(tiles.size() * tile.n_border, -1);
  for (const auto& [place, node] : pattern.mesh_node) {
    if (node < n_ordinary) shared[same.set_of(place.first * tile.n_border + place.second)] = node;
  }
  std::vector<Index> numbers;
  numbers.reserve(tiles.size() * tile.n_nodes());
  for (Index k = 0; k < count_of(tiles); ++k) {
    for (Index node = 0; node < tile.n_nodes(); ++node) {
      Index unshared = -1;
      Index& number =
          node < tile.n_border ? shared[same.set_of(k * tile.n_border + node)] : unshared;
      if (number < 0) {
        number = count_of(mesh.nodes);
        mesh.nodes.push_back(pattern.center(tiles[k]) + tile.mesh.nodes[node]);
      }
      numbers.push_back(number);
    }
  }
  return numbers;
}

// With any ordinary nodes, the tiles must be all of the pattern's.
void add_tiles(const PatternMesh& pattern, const std::vector<Index>& tiles, Index n_ordinary,
               LaidOut& shown) {
  Mesh& mesh = shown.mesh;
  const std::vector<Index>& numbers =
      shown.nodes.emplace_back(number_nodes(pattern, tiles, n_ordinary, mesh));
  for (Index k = 0; k < count_of(tiles); ++k) {
    const Index* const own = &numbers[std::size_t{1} * k * pattern.tile.n_nodes()];
    for (const Edge& edge : pattern.tile.mesh.edges) {
      mesh.edges.push_back({own[edge.from],
                            own[edge.to],
                            pattern.labels[tiles[k]],
                            edge.tangent,
                            {count_of(mesh.cells) + edge.left.cell, edge.left.number}});
    }
    for (Cell cell : pattern.tile.mesh.cells) {
      for (int corner = 0; corner < cell.size(); ++corner)
        cell.node[corner] = own[cell.node[corner]];
      cell.zone = pattern.zone;
      mesh.cells.push_back(cell);
    }
  }
}

}  // namespace

LaidOut whole_fine_mesh(const Mesh& mesh) {
  LaidOut shown{ordinary_part(mesh)};
  const Index n_ordinary = count_of(shown.mesh.nodes);
  shown.mesh.nodes.reserve(mesh.n_fine_nodes());
  shown.mesh.cells.reserve(mesh.n_fine_cells());
  for (const auto& pattern : mesh.patterns) {
    std::vector<Index> tiles(pattern->n_tiles());
    std::iota(tiles.begin(), tiles.end(), 0);
    add_tiles(*pattern, tiles, n_ordinary, shown);
  }
  shown.mesh.condensed = {.holes = mesh.condensed.holes, .built_nodes = mesh.condensed.built_nodes};
  return shown;
}

LaidOut fine_tiles(const Mesh& mesh, const std::vector<std::vector<Index>>& tiles) {
  LaidOut shown;
  shown.mesh.parts.zones = mesh.parts.zones;
  for (std::size_t p = 0; p < tiles.size(); ++p) add_tiles(*mesh.patterns[p], tiles[p], 0, shown);
  shown.mesh.edges.clear();  // it has no labels for them
  return shown;
}

LaidOut one_cell_a_tile(const Mesh& mesh) {
  LaidOut shown{ordinary_part(mesh)};
  for (const auto& pattern : mesh.patterns) {
    std::vector<Index>& nodes = shown.nodes.emplace_back();
    std::vector<Index>& tiles = shown.tiles.emplace_back();
    const auto add_cell = [&](Index tile, std::initializer_list<Point> corners) {
      Cell cell{.zone = pattern->zone};
      int k = 0;
      for (const Point corner : corners) {
        cell.node[k++] = count_of(shown.mesh.nodes);
        nodes.push_back(count_of(shown.mesh.nodes));
        tiles.push_back(tile);
        shown.mesh.nodes.push_back(pattern->center(tile) + corner);
      }
      shown.mesh.cells.push_back(cell);
    };
    const Tiling& tiling = pattern->tiling;
    for (Index t = 0; tiling.n_sides() == 6 && t < pattern->n_tiles(); ++t) {
      for (int side = 0; side < 6; ++side) {
        if (pattern->neighbour(t, side) < 0)
          add_cell(t, {{}, tiling.corner(side), tiling.corner(side + 1)});
      }
    }
    const Point along = tiling.lattice.along / 2;
    const Point across = tiling.area() / (4 * dot(along, along)) * left_of(along);
    for (Index t = 0; t < pattern->n_tiles(); ++t)
      add_cell(t, {-along - across, along - across, along + across, across - along});
  }
  recount(shown.mesh, mesh);
  return shown;
}

}  // namespace perfora
