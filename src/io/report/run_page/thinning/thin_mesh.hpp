// A mesh cut down to a size that a page can hold.
#pragma once

#include "plate/study/run.hpp"
#include "shape/geometry/box_tree.hpp"
#include "shape/mesh/mesh.hpp"

namespace perfora {

// Its nodes are some of the whole mesh's, so the values at them are exact.
struct ThinMesh {
  std::vector<Index> source;  // each node's number in the whole mesh
  std::vector<Point> nodes;
  std::vector<Cell> cells;
  Index n_intact = 0;  // the first so many cells are not merged
  Index n_fine = 0;    // and of those, the first so many are finite elements
  // The first and the past-last of the nodes whose stresses are those of a condensed hole's peak.
  std::array<Index, 2> peak_nodes{};
  std::vector<std::array<Index, 2>> edges;
  std::vector<std::array<Index, 2>> beams;
  bool thinned = false;
};

// Merges the nodes in each square of a grid into one, until about `most_nodes` are left. Corners
// and edges stay where they are, and so does every node in the boxes `kept`. A thinned mesh covers
// the holes more or less, and has no edges round them.
ThinMesh thin_mesh(const Mesh& mesh, Index most_nodes, const std::vector<Box>& kept,
                   const std::vector<BeamLine>& beams = {});

// Lays the detail's cells that lie in the boxes `kept` over the cells of condensed holes. As
// sources, its nodes are numbered after the `n_whole_nodes` of the whole mesh.
void add_detail(ThinMesh& thin, Index n_whole_nodes, const Detail& detail,
                const std::vector<Box>& kept);

}  // namespace perfora
