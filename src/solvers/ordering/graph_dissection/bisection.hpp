// Separators that are worth more time: refined node by node, and found on coarser graphs.
#pragma once

#include "solvers/ordering/graph_dissection/level_cut.hpp"

namespace perfora {

// A node may stand for several of a finer graph, and a link for several links.
struct WeightedGraph : Graph {
  std::vector<Index> weight;
  LargeVector<Index> link_weight;  // beside `neighbour`; empty where all are 1
};

// Nodes that are `outside` wall in the part of a graph that is bisected.
enum class Side : std::uint8_t { first, second, separator, outside };

struct Bisection {
  std::vector<Side> side;  // of each node
  CutSizes sizes;          // by weight

  Index& size_of(Side part) {
    return part == Side::first    ? sizes.first
           : part == Side::second ? sizes.second
                                  : sizes.separator;
  }
};

// Lowers the cost of the bisection, by the method of Fiduccia and Mattheyses.
void refine(const WeightedGraph& graph, Bisection& bisection);

// The same, in a time that does not depend on the graph's size. `weight` and `scratch` have a
// number for each node.
void refine_near(std::span<const Index> separator, const Graph& graph,
                 std::span<const Index> weight, Bisection& bisection, std::span<Index> scratch);

// A refined level cut, from that node.
Bisection level_bisection(const WeightedGraph& graph, Index root);

// The multilevel method of Karypis and Kumar. The seed chooses among its many answers.
Bisection multilevel_bisection(const WeightedGraph& graph, unsigned seed);

}  // namespace perfora
