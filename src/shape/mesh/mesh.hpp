#pragma once

#include <array>
#include <map>
#include <memory>
#include <vector>

#include "shape/geometry/parts.hpp"

namespace perfora {

// A triangle or a quadrilateral, counter-clockwise. Side k runs from corner k to the next.
struct Cell {
  std::array<Index, 4> node{-1, -1, -1, -1};
  Index zone = 0;

  int size() const { return node[3] < 0 ? 3 : 4; }
  Index after(int corner) const { return node[(corner + 1) % size()]; }
  const Index* begin() const { return node.data(); }
  const Index* end() const { return node.data() + size(); }
};

struct Side {
  Index cell = -1;
  int number = 0;
};

// A side on the metal's edge, or on a named line inside it.
struct Edge {
  Index from = 0;
  Index to = 0;
  Index label = 0;
  std::array<Point, 2> tangent;  // of the true curve, at both ends
  Side left;
  Side right;  // no cell on the metal's edge

  bool is_outer() const { return right.cell < 0; }
};

// A piece of a stiffener's line over a hole. Its inner nodes belong to no cell.
struct Bridge {
  Index from = 0;
  Index to = 0;
  Index label = 0;
};

struct PatternMesh;

// What a mesh with condensed holes stands for, beyond its own nodes and cells.
struct Condensed {
  Index holes = 0;
  Index nodes = 0;
  Index cells = 0;
  double area = 0;
  double slivers = 0;     // the area by which chords make the holes too small
  Index built_nodes = 0;  // of the mesh that is solved, all told
};

struct Mesh {
  std::vector<Point> nodes;
  std::vector<Cell> cells;
  std::vector<Edge> edges;
  Parts parts;
  std::vector<Bridge> bridges;
  std::map<std::string, std::vector<Index>> point_groups;  // of a mesh file
  std::map<std::string, std::string> unusable_groups;      // of a mesh file, each with the reason
  // For each cell, the first cell of which it is a shifted copy, or itself. It may be empty.
  std::vector<Index> original;

  std::vector<std::shared_ptr<const PatternMesh>> patterns;  // that are solved as junctions
  Index n_junction_nodes = 0;  // the last nodes, which belong to junctions alone
  Condensed condensed;
  bool is_tile = false;  // of a pattern, so that the metal goes on beyond its sides

  Index n_ordinary_nodes() const { return count_of(nodes) - n_junction_nodes; }
  Index n_fine_nodes() const { return count_of(nodes) + condensed.nodes; }
  Index n_built_nodes() const {
    return condensed.holes > 0 ? condensed.built_nodes : count_of(nodes);
  }
  Index n_fine_cells() const { return count_of(cells) + condensed.cells; }
  Point chord(const Edge& edge) const { return nodes[edge.to] - nodes[edge.from]; }
};

double area_of(std::span<const Point> nodes, const Cell& cell);
Point center_of(std::span<const Point> nodes, const Cell& cell);
double area_of(const Mesh& mesh);

// The sine of the cell's worst angle: 1 for a rectangle, negative where a corner is folded.
double quality_of(std::span<const Point> nodes, const Cell& cell);

// The area between an edge and its true curve; positive where the curve bulges out of the mesh.
double sliver_area(const Mesh& mesh, const Edge& edge);

// The cells round each node, ascending.
class CellsAtNodes {
 public:
  CellsAtNodes(Index n_nodes, std::span<const Cell> cells);

  std::span<const Index> of(Index node) const {
    return {cell_.data() + start_[node], cell_.data() + start_[node + 1]};
  }
  // The side that runs from `from` to `to`, if a cell has one.
  Side side(Index from, Index to) const;

 private:
  std::span<const Cell> cells_;
  std::vector<Index> start_;
  std::vector<Index> cell_;
};

// Fills in each edge's sides.
void attach_edges(Mesh& mesh);

// For each node, the number of its connected piece of metal, from 0.
std::vector<Index> pieces_of(const Mesh& mesh);

}  // namespace perfora
