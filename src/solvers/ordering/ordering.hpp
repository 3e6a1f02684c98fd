// Orders in which to eliminate the nodes of a matrix.
#pragma once

#include <vector>

#include "core/options.hpp"
#include "solvers/matrix/graph.hpp"

namespace perfora {

// order[k] is the node that comes k-th.
using Order = std::vector<Index>;

// xy holds two coordinates a node, or is empty.
using OrderingEntry = Entry<Order(const Graph& graph, In xy)>;

const std::vector<OrderingEntry>& ordering_catalog();

// The option "ordering" of a solver that depends on the numbering.
OptionSpec ordering_option(const std::string& default_name);

Order order_nodes(std::string_view ordering, const Graph& graph, In xy);
Order order_nodes(std::string_view ordering, const BlockMatrix& a, In xy);

// The same order for the scalar unknowns, `block` a node.
Order order_of_unknowns(const Order& nodes, int block);

}  // namespace perfora
