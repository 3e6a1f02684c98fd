// Nested dissection by METIS (Karypis and Kumar), with its default, repeatable seed.
#include <metis.h>

#include <new>

#include "solvers/ordering/ordering.hpp"

namespace perfora {
namespace {

Order metis_order(const Graph& graph, In xy) {
  if (graph.neighbour.empty()) return ordering_catalog().front().make(graph, xy);
  idx_t n_nodes = graph.n_nodes();
  std::vector<idx_t> start(graph.start.begin(), graph.start.end());
  std::vector<idx_t> neighbour(graph.neighbour.begin(), graph.neighbour.end());
  std::vector<idx_t> order(n_nodes);
  std::vector<idx_t> position(n_nodes);
  const int status = METIS_NodeND(&n_nodes, start.data(), neighbour.data(), nullptr, nullptr,
                                  order.data(), position.data());
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) throw std::logic_error("METIS refused the node graph");
  return {order.begin(), order.end()};
}

}  // namespace

OrderingEntry metis_entry() {
  return {"metis", "nested dissection of the graph; little fill", {}, metis_order};
}

}  // namespace perfora
