// Reverse Cuthill–McKee: each connected part is numbered breadth first from one of its far ends,
// found as George and Liu do, and the whole order is then reversed.
#include <algorithm>

#include "solvers/ordering/ordering.hpp"

namespace perfora {
namespace {

struct Search {
  Order nodes;  // in the order reached
  Index n_levels = 0;
  Index far_node = 0;  // of least degree in the last level
};

// `reached` is all false before and after.
Search breadth_first(const Graph& graph, Index root, std::vector<bool>& reached) {
  const auto degree = [&](Index node) { return std::pair(graph.neighbours(node).size(), node); };
  Search search{{root}};
  Order& nodes = search.nodes;
  reached[root] = true;
  for (Index next = 0; next < count_of(nodes); ++search.n_levels) {
    search.far_node = *std::ranges::min_element(nodes.begin() + next, nodes.end(), {}, degree);
    for (const Index level_end = count_of(nodes); next < level_end; ++next) {
      const Index first_new = count_of(nodes);
      for (const Index neighbour : graph.neighbours(nodes[next])) {
        if (!reached[neighbour]) nodes.push_back(neighbour);
        reached[neighbour] = true;
      }
      std::ranges::sort(nodes.begin() + first_new, nodes.end(), {}, degree);
    }
  }
  for (const Index node : nodes) reached[node] = false;
  return search;
}

Order rcm_order(const Graph& graph, In /*xy*/) {
  Order order;
  std::vector<bool> numbered(graph.n_nodes());
  std::vector<bool> reached(graph.n_nodes());
  for (Index root = 0; root < graph.n_nodes(); ++root) {
    if (numbered[root]) continue;
    Search search = breadth_first(graph, root, reached);
    for (Index n_levels = 0; search.n_levels > n_levels;) {
      n_levels = search.n_levels;
      search = breadth_first(graph, search.far_node, reached);
    }
    for (const Index node : search.nodes) numbered[node] = true;
    order.insert(order.end(), search.nodes.begin(), search.nodes.end());
  }
  std::ranges::reverse(order);
  return order;
}

}  // namespace

OrderingEntry rcm_entry() {
  return {"rcm", "reverse Cuthill-McKee; a narrow band and a low skyline", {}, rcm_order};
}

}  // namespace perfora
