#include "solvers/direct/multifrontal/front_tree.hpp"

#include "solvers/direct/multifrontal/schedule.hpp"

#include <omp.h>
#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

namespace perfora {
namespace {

constexpr Index unset_row = -1;

// Columns that are eliminated together, in nodes.
struct Group {
  Index n_pivots = 0;
  Index n_others = 0;
  Index parent = no_parent;
};

struct Grouping {
  LargeVector<Group> groups;    // parents follow their children
  LargeVector<Index> group_of;  // each column
};

// A supernode is a chain of columns with the same rows below it.
Grouping supernodes(const EliminationTree& columns) {
  const Index n = count_of(columns.nodes);
  Grouping found{{}, LargeVector<Index>(n)};
  found.groups.reserve(n);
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

// Merges a group into its parent wherever the zeros that this stores cost less than a front. Near
// the balance the time hardly changes, so each number stored counts twice more, for its memory.
void merge_small_groups(Grouping& grouping, int block) {
  LargeVector<Group>& groups = grouping.groups;
  const auto work = [&](Index n_pivots, Index n_others) {
    const FrontShape shape(block * n_pivots, block * n_others);
    return shape.work() + 2 * static_cast<double>(shape.factor_size());
  };
  Index n_kept = 0;
  LargeVector<Index> renamed(groups.size(), no_parent);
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
  LargeVector<Group> kept(n_kept);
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
// are, for now, those nodes' places in the order of elimination. Each thread deals a stretch of the
// matrix's rows, into room that it has counted out.
void deal_blocks(FrontTree& tree, const BlockMatrix& a, int n_threads) {
  struct Place {
    Index position;
    Index front;
  };
  LargeVector<Place> place(a.n_nodes());
#pragma omp parallel for num_threads(n_threads)
  for (Index f = 0; f < count_of(tree.fronts); ++f) {
    const IndexRange pivots = tree.fronts[f].pivots;
    for (Index j = pivots.first; j < pivots.end; ++j) place[tree.nodes[j]] = {j, f};
  }
  std::vector next(n_threads, LargeVector<Offset>(tree.fronts.size(), 0));
  const auto for_each_block = [&](auto visit) {
#pragma omp parallel for num_threads(n_threads)
    for (int t = 0; t < n_threads; ++t) {
      const auto first_row = [&](Offset k) {
        return static_cast<Index>(k * a.n_nodes() / n_threads);
      };
      for (Index i = first_row(t), end = first_row(t + 1); i < end; ++i) {
        for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k) {
          const Place other = place[a.column[k]];
          visit(next[t][std::min(place[i].front, other.front)],
                PlacedBlock{k, place[i].position, other.position});
        }
      }
    }
  };
  for_each_block([](Offset& count, const PlacedBlock&) { ++count; });
  Offset n_dealt = 0;
  for (Index f = 0; f < count_of(tree.fronts); ++f) {
    tree.fronts[f].blocks_start = n_dealt;
    for (LargeVector<Offset>& own : next) {
      const Offset count = std::exchange(own[f], n_dealt);
      n_dealt += count;
    }
    tree.fronts[f].blocks_end = n_dealt;
  }
  tree.blocks.resize(a.n_blocks());
  for_each_block([&](Offset& at, const PlacedBlock& block) { tree.blocks[at++] = block; });
}

std::span<Index> others_of(FrontTree& tree, Index f) {
  return std::span(tree.other_nodes).subspan(tree.fronts[f].others_start, tree.fronts[f].n_others);
}

// A front touches the nodes of its blocks and those that its children touch. `row_of` is unset for
// all later nodes, before and after.
void place_front(FrontTree& tree, Index f, std::span<Index> row_of) {
  const FrontPlan& front = tree.fronts[f];
  const std::span<Index> others = others_of(tree, f);
  const std::span<PlacedBlock> blocks(tree.blocks.data() + front.blocks_start,
                                      tree.blocks.data() + front.blocks_end);
  for (Index j = front.pivots.first; j < front.pivots.end; ++j) {
    row_of[j] = tree.block * (j - front.pivots.first);
  }
  Index count = 0;
  const auto touch = [&](Index node) {
    if (count == front.n_others) return;
    others[count] = node;
    count += static_cast<int>(row_of[node] == unset_row);
    row_of[node] = std::max(row_of[node], 0);
  };
  for (Index c = front.first_child; c != no_parent; c = tree.fronts[c].next_sibling) {
    for (const Index node : others_of(tree, c)) touch(node);
  }
  for (const PlacedBlock& block : blocks) touch(std::max(block.row, block.column));
  assert(count == front.n_others);
  std::ranges::sort(others);
  Index row = front.shape.first_other_row();
  for (const Index node : others) row_of[node] = std::exchange(row, row + tree.block);

  for (PlacedBlock& block : blocks) block = {block.block, row_of[block.row], row_of[block.column]};
  for (Index c = front.first_child; c != no_parent; c = tree.fronts[c].next_sibling) {
    Offset at = tree.fronts[c].others_start;
    for (Index& node : others_of(tree, c)) {
      tree.row_in_parent[at++] = row_of[node];
      node = tree.nodes[node];
    }
  }
  for (const Index node : others) row_of[node] = unset_row;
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
  const LargeVector<Index> order = postorder(parents);
  const LargeVector<Index> front_of = positions_in(order);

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

void place_rows(FrontTree& tree, const BlockMatrix& a, const Schedule& schedule) {
  constexpr int most_threads = 8;  // each needs a number for every node
  const int n_threads = std::min(schedule.n_threads, most_threads);
  deal_blocks(tree, a, n_threads);
  tree.other_nodes.resize(count_others(tree));
  tree.row_in_parent.resize(count_others(tree));
  std::vector<LargeVector<Index>> row_of(n_threads);
  for (LargeVector<Index>& own : row_of) own.assign(a.n_nodes(), unset_row);
#pragma omp parallel for schedule(dynamic) num_threads(n_threads)
  for (const IndexRange subtree : schedule.subtrees) {
    for (Index f = subtree.first; f < subtree.end; ++f) {
      place_front(tree, f, row_of[omp_get_thread_num()]);
    }
  }
  for (const Index f : schedule.top) place_front(tree, f, row_of[0]);
}

}  // namespace perfora
