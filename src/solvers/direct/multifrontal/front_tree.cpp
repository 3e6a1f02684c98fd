#include "solvers/direct/multifrontal/front_tree.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace perfora {
namespace {

// Columns that are eliminated together, in nodes.
struct Group {
  Index n_pivots = 0;
  Index n_others = 0;
  Index parent = no_parent;
};

struct Grouping {
  std::vector<Group> groups;    // parents follow their children
  std::vector<Index> group_of;  // each column
};

// A supernode is a chain of columns with the same rows below it.
Grouping supernodes(const EliminationTree& columns) {
  const Index n = count_of(columns.nodes);
  Grouping found{{}, std::vector<Index>(n)};
  std::vector<char> continued(n);
  for (Index j = n - 1; j >= 0; --j) {
    const Index parent = columns.parent[j];
    const Index above = parent == no_parent ? no_parent : found.group_of[parent];
    if (parent != no_parent && continued[parent] == 0 &&
        columns.n_below[j] == columns.n_below[parent] + 1) {
      continued[parent] = 1;
      found.group_of[j] = above;
      ++found.groups[above].n_pivots;
    } else {
      found.group_of[j] = count_of(found.groups);
      found.groups.push_back({1, columns.n_below[j], above});
    }
  }
  const Index last = count_of(found.groups) - 1;
  std::ranges::reverse(found.groups);
  for (Index& group : found.group_of) group = last - group;
  for (Group& group : found.groups) {
    if (group.parent != no_parent) group.parent = last - group.parent;
  }
  return found;
}

// Merges a group into its parent wherever the zeros that this stores cost less than a front.
void merge_small_groups(Grouping& grouping, int block) {
  std::vector<Group>& groups = grouping.groups;
  const auto work = [&](Index n_pivots, Index n_others) {
    return FrontShape(block * n_pivots, block * n_others).work();
  };
  Index n_kept = 0;
  std::vector<Index> renamed(groups.size(), no_parent);
  for (Index g = 0; g < count_of(groups); ++g) {
    const Group& child = groups[g];
    Group* const parent = child.parent == no_parent ? nullptr : &groups[child.parent];
    if (parent != nullptr &&
        work(child.n_pivots + parent->n_pivots, parent->n_others) <=
            work(child.n_pivots, child.n_others) + work(parent->n_pivots, parent->n_others)) {
      parent->n_pivots += child.n_pivots;
    } else {
      renamed[g] = n_kept++;
    }
  }
  std::vector<Group> kept(n_kept);
  for (Index g = count_of(groups) - 1; g >= 0; --g) {
    const Index parent = groups[g].parent == no_parent ? no_parent : renamed[groups[g].parent];
    if (renamed[g] == no_parent) {
      renamed[g] = parent;
    } else {
      kept[renamed[g]] = {groups[g].n_pivots, groups[g].n_others, parent};
    }
  }
  groups = std::move(kept);
  for (Index& group : grouping.group_of) group = renamed[group];
}

// Gives each block to the front that eliminates the earlier of its two nodes. Its row and column
// are, for now, those nodes' places in the order of elimination.
void deal_blocks(FrontTree& tree, const BlockMatrix& a) {
  const std::vector<Index> position = positions_in(tree.nodes);
  std::vector<Index> front_of(position.size());
  for (Index f = 0; f < count_of(tree.fronts); ++f) {
    const IndexRange pivots = tree.fronts[f].pivots;
    std::fill(front_of.begin() + pivots.first, front_of.begin() + pivots.end, f);
  }
  const auto for_each_block = [&](auto visit) {
    for (Index i = 0; i < a.n_nodes(); ++i) {
      for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k) {
        const PlacedBlock block{k, position[i], position[a.column[k]]};
        visit(front_of[std::min(block.row, block.column)], block);
      }
    }
  };
  std::vector<Offset> next(tree.fronts.size() + 1);
  for_each_block([&](Index f, const PlacedBlock&) { ++next[f + 1]; });
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (Index f = 0; f < count_of(tree.fronts); ++f) {
    tree.fronts[f].blocks_start = next[f];
    tree.fronts[f].blocks_end = next[f + 1];
  }
  tree.blocks.resize(a.n_blocks());
  for_each_block([&](Index f, const PlacedBlock& block) { tree.blocks[next[f]++] = block; });
}

std::span<Index> others_of(FrontTree& tree, Index f) {
  return std::span(tree.other_nodes).subspan(tree.fronts[f].others_start, tree.fronts[f].n_others);
}

// A front touches the nodes of its blocks and those that its children touch.
void collect_others(FrontTree& tree, Index f, std::vector<Index>& last_seen_by) {
  const FrontPlan& front = tree.fronts[f];
  const std::span<Index> others = others_of(tree, f);
  Index count = 0;
  const auto touch = [&](Index node) {
    if (node >= front.pivots.end && std::exchange(last_seen_by[node], f) != f) {
      others[count++] = node;
    }
  };
  for (Index c = front.first_child; c != no_parent; c = tree.fronts[c].next_sibling) {
    for (const Index node : others_of(tree, c)) touch(node);
  }
  for (Offset k = front.blocks_start; k < front.blocks_end; ++k) {
    touch(std::max(tree.blocks[k].row, tree.blocks[k].column));
  }
  assert(count == front.n_others);
  std::ranges::sort(others);
}

Offset count_others(const FrontTree& tree) {
  return tree.fronts.empty() ? 0 : tree.fronts.back().others_start;  // a root has none
}

}  // namespace

std::size_t FrontTree::bytes(const BlockMatrix& a) const {
  return sizeof(Index) * (nodes.size() + 2 * count_others(*this)) +
         sizeof(FrontPlan) * fronts.size() + sizeof(PlacedBlock) * a.n_blocks();
}

FrontTree front_tree(const EliminationTree& columns, int block) {
  Grouping grouping = supernodes(columns);
  merge_small_groups(grouping, block);
  std::vector<Index> parents(grouping.groups.size());
  std::ranges::transform(grouping.groups, parents.begin(), &Group::parent);
  const Order order = postorder(parents);
  const std::vector<Index> front_of = positions_in(order);

  FrontTree tree{block, Order(columns.nodes.size()), std::vector<FrontPlan>(order.size())};
  Index n_pivots = 0;
  Offset n_others = 0;
  for (Index f = 0; f < count_of(order); ++f) {
    const Group& group = grouping.groups[order[f]];
    FrontPlan& front = tree.fronts[f];
    front.shape = {block * group.n_pivots, block * group.n_others};
    front.pivots = {n_pivots, n_pivots};
    front.n_others = group.n_others;
    front.others_start = n_others;
    front.factor_start = tree.factor_size;
    n_pivots += group.n_pivots;
    n_others += group.n_others;
    tree.factor_size += front.shape.factor_size();
    if (group.parent == no_parent) continue;
    front.parent = front_of[group.parent];
    front.next_sibling = std::exchange(tree.fronts[front.parent].first_child, f);
  }
  for (Index j = 0; j < count_of(columns.nodes); ++j) {
    tree.nodes[tree.fronts[front_of[grouping.group_of[j]]].pivots.end++] = columns.nodes[j];
  }
  return tree;
}

void place_rows(FrontTree& tree, const BlockMatrix& a) {
  deal_blocks(tree, a);
  tree.other_nodes.resize(count_others(tree));
  tree.row_in_parent.resize(count_others(tree));
  std::vector<Index> last_seen_by(a.n_nodes(), no_parent);
  std::vector<Index> row_of(a.n_nodes());
  for (Index f = 0; f < count_of(tree.fronts); ++f) {
    const FrontPlan& front = tree.fronts[f];
    collect_others(tree, f, last_seen_by);
    for (Index j = front.pivots.first; j < front.pivots.end; ++j) {
      row_of[j] = a.block * (j - front.pivots.first);
    }
    Index row = front.shape.first_other_row();
    for (const Index node : others_of(tree, f)) row_of[node] = std::exchange(row, row + a.block);

    for (Offset k = front.blocks_start; k < front.blocks_end; ++k) {
      PlacedBlock& block = tree.blocks[k];
      block = {block.block, row_of[block.row], row_of[block.column]};
    }
    for (Index c = front.first_child; c != no_parent; c = tree.fronts[c].next_sibling) {
      Offset at = tree.fronts[c].others_start;
      for (Index& node : others_of(tree, c)) {
        tree.row_in_parent[at++] = row_of[node];
        node = tree.nodes[node];
      }
    }
  }
}

}  // namespace perfora
