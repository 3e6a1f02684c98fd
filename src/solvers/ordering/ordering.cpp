#include "solvers/ordering/ordering.hpp"

#include <numeric>

#include "solvers/matrix/solver.hpp"

namespace perfora {
namespace {

Order natural_order(const Graph& graph, In /*xy*/) {
  Order order(graph.n_nodes());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

}  // namespace

const std::vector<OrderingEntry>& ordering_catalog() {
  static const std::vector<OrderingEntry> catalog = {
      {"natural", "the matrix's own order", {}, natural_order},
      PERFORA_LISTED(OrderingEntry, rcm_entry),
      PERFORA_LISTED(OrderingEntry, amd_entry),
      PERFORA_LISTED(OrderingEntry, metis_entry),
      PERFORA_LISTED(OrderingEntry, dissection_entry),
  };
  return catalog;
}

OptionSpec ordering_option(const std::string& default_name) {
  return {.name = "ordering",
          .kind = OptionSpec::Kind::choice,
          .default_value = default_name,
          .help = "the order of the nodes",
          .choices = names_of(ordering_catalog())};
}

Order order_nodes(std::string_view ordering, const Graph& graph, In xy) {
  return find_named(ordering_catalog(), ordering, "ordering").make(graph, xy);
}

Order order_nodes(std::string_view ordering, const BlockMatrix& a, In xy) {
  return order_nodes(ordering, node_graph(a), xy);
}

Order order_of_unknowns(const Order& nodes, int block) {
  Order unknowns(nodes.size() * block);
  for (Index k = 0; k < count_of(unknowns); ++k) unknowns[k] = block * nodes[k / block] + k % block;
  return unknowns;
}

}  // namespace perfora
