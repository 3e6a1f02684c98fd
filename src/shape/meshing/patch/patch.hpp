// A patch is one connected piece of one zone, whose boundary is already divided into elements.
//
// It is meshed in three steps. Two regular layers of cells line its curved edges. Gmsh fills the
// rest with triangles of twice the size. Those are paired and split, which leaves only
// quadrilaterals; Gmsh's own pairing takes time that grows faster than the mesh.
#pragma once

#include <functional>

#include "shape/mesh/mesh.hpp"
#include "shape/mesh/split.hpp"

namespace perfora {

// Nodes in order, with the metal on the left. Their number is even, and corners have even places.
// A line with the same patch on both its sides is a slit: the loop passes along it twice.
using Loop = std::vector<Index>;

struct Patch {
  std::vector<Point> nodes;
  std::vector<Loop> loops;         // the outer one first
  std::vector<Index> inner_nodes;  // fixed, inside
  std::vector<Cell> cells;
};

// From each `step`-th node of the loops to the next.
SideSet sides_of(const std::vector<Loop>& loops, int step);

using SizeAt = std::function<double(Point)>;

// Adds nodes and cells until the patch is full, and checks them. Nothing if no method succeeds.
std::optional<Patch> mesh_patch(const Patch& empty, const SizeAt& size_at, bool triangles);

// The same, for a patch whose curved edges have their layers already.
std::optional<Patch> mesh_lined_patch(const Patch& empty, const SizeAt& size_at, bool triangles);

// Adds the layers as quadrilaterals, and moves the loops to their inner side.
void line_curved_edges(Patch& patch);

enum class Algorithm { delaunay, frontal, adaptive };

// Adds the nodes of Gmsh's mesh, and returns its triangles. With a `step` of 2 they are twice the
// size, and have only the loops' even nodes.
std::vector<Cell> fill_with_gmsh(Patch& patch, const SizeAt& size_at, Algorithm algorithm,
                                 int step);

}  // namespace perfora
