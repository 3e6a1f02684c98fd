// Approximate minimum degree, by SuiteSparse's AMD (Amestoy, Davis and Duff).
#include <amd.h>

#include <new>

#include "solvers/ordering/ordering.hpp"

namespace perfora {
namespace {

Order amd_order_of(const Graph& graph, In xy) {
  if (graph.neighbour.empty()) return ordering_catalog().front().make(graph, xy);
  using Long = SuiteSparse_long;
  const std::vector<Long> start(graph.start.begin(), graph.start.end());
  const std::vector<Long> neighbour(graph.neighbour.begin(), graph.neighbour.end());
  std::vector<Long> order(graph.n_nodes());
  const Long status =
      amd_l_order(graph.n_nodes(), start.data(), neighbour.data(), order.data(), nullptr, nullptr);
  if (status == AMD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status == AMD_INVALID) throw std::logic_error("AMD refused the node graph");
  return {order.begin(), order.end()};
}

}  // namespace

OrderingEntry amd_entry() {
  return {"amd", "approximate minimum degree; little fill, found quickly", {}, amd_order_of};
}

}  // namespace perfora
