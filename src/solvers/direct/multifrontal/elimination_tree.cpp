#include "solvers/direct/multifrontal/elimination_tree.hpp"

#include <numeric>
#include <utility>

namespace perfora {
namespace {

// Liu's method: column j adopts the present root of each earlier column that it is coupled to.
std::vector<Index> parents_of(const Graph& graph, const Order& nodes,
                              const std::vector<Index>& position) {
  std::vector<Index> parent(nodes.size(), no_parent);
  std::vector<Index> ancestor(nodes.size(), no_parent);
  for (Index j = 0; j < count_of(nodes); ++j) {
    for (const Index other : graph.neighbours(nodes[j])) {
      for (Index i = position[other]; i < j;) {
        const Index next = std::exchange(ancestor[i], j);
        if (next == no_parent) parent[i] = j;
        i = next == no_parent ? j : next;
      }
    }
  }
  return parent;
}

// After Gilbert, Ng and Peyton. Row i of L is the union of the tree's paths from each entry of A's
// row i up to i. Mark each path +1 at its foot and −1 where it joins the one before: the marks in a
// column's subtree then add up to the number of rows that pass through it.
std::vector<Index> count_rows_below(const Graph& graph, const EliminationTree& tree,
                                    const std::vector<Index>& position) {
  std::vector<Index> count(position.size());
  std::vector<Index> last_foot(position.size());
  std::iota(last_foot.begin(), last_foot.end(), 0);
  std::vector<Index> unfinished_ancestor = last_foot;
  for (const Index j : postorder(tree.parent)) {
    for (const Index other : graph.neighbours(tree.nodes[j])) {
      if (position[other] < j) continue;
      Index joint = std::exchange(last_foot[position[other]], j);
      while (unfinished_ancestor[joint] != joint) {
        joint = unfinished_ancestor[joint] = unfinished_ancestor[unfinished_ancestor[joint]];
      }
      ++count[j];
      --count[joint];
    }
    if (tree.parent[j] == no_parent) continue;
    unfinished_ancestor[j] = tree.parent[j];
    count[tree.parent[j]] += count[j];
  }
  return count;
}

}  // namespace

EliminationTree elimination_tree(const Graph& graph, Order order) {
  const std::vector<Index> position = positions_in(order);
  EliminationTree tree{std::move(order)};
  tree.parent = parents_of(graph, tree.nodes, position);
  tree.n_below = count_rows_below(graph, tree, position);
  return tree;
}

FactorSize factor_size(const EliminationTree& tree, int block) {
  FactorSize size;
  for (const Offset n_below : tree.n_below) {
    for (Offset height = block * n_below + 1; height <= block * (n_below + 1); ++height) {
      size.n_entries += height;
      size.flops += static_cast<double>(height * height);
    }
  }
  return size;
}

std::vector<Index> positions_in(const Order& order) {
  std::vector<Index> position(order.size());
  for (Index k = 0; k < count_of(order); ++k) position[order[k]] = k;
  return position;
}

Order postorder(std::span<const Index> parent) {
  const Index n = count_of(parent);
  std::vector<Index> size(n, 1);
  for (Index j = 0; j < n; ++j) {
    if (parent[j] != no_parent) size[parent[j]] += size[j];
  }
  // From the roots down, each subtree takes the last places that its parent has left.
  Order order(n);
  std::vector<Index> free_end(n);
  Index roots_end = n;
  for (Index j = n - 1; j >= 0; --j) {
    Index& end = parent[j] == no_parent ? roots_end : free_end[parent[j]];
    free_end[j] = end - 1;
    order[end - 1] = j;
    end -= size[j];
  }
  return order;
}

}  // namespace perfora
