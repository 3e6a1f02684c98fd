#pragma once

#include <vector>

#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

// Which nodes a matrix couples. Each pair is listed from both ends; no node lists itself.
struct Graph {
  std::vector<Offset> start;  // n_nodes + 1 offsets into `neighbour`
  std::vector<Index> neighbour;

  Index n_nodes() const { return count_of(start) - 1; }
  std::span<const Index> neighbours(Index node) const {
    return {neighbour.data() + start[node], neighbour.data() + start[node + 1]};
  }
};

Graph node_graph(const BlockMatrix& a);

}  // namespace perfora
