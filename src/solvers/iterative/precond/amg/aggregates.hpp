// The groups of nodes that become the nodes of the next level.
#pragma once

#include "solvers/matrix/graph.hpp"

namespace perfora {

// Both triangles of a matrix's pattern, without the diagonal.
struct Couplings {
  Graph graph;
  std::vector<Offset> block;  // of each neighbour; stored transposed if that comes earlier

  explicit Couplings(const BlockMatrix& a);
  std::size_t bytes() const;
};

// No node takes its values from more aggregates than this.
constexpr int most_sources = 16;

struct Aggregates {
  Index count = 0;
  // For each node, its own aggregate and then those of the nodes that it is linked to. A node that
  // nothing couples, such as a clamped one, has none.
  Graph sources;
  std::vector<double> xy;  // of their centres, if the nodes have coordinates
};

// `strength` is the size of each block of the matrix, once that is scaled by its diagonal blocks.
// Nodes are linked if they lie near each other or, without coordinates, if their block is at least
// `least_share` of the strongest at either.
Aggregates aggregate(const Couplings& couplings, std::span<const float> strength, In xy,
                     double least_share);

// For each of n_targets, the nodes that list it, ascending.
Graph reversed(const Graph& lists, Index n_targets);

}  // namespace perfora
