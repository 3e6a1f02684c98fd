#include "solvers/direct/multifrontal/schedule.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace perfora {

Schedule schedule_fronts(const FrontTree& tree, int n_threads) {
  const Index n = count_of(tree.fronts);
  std::vector<double> work(n);  // of each subtree
  std::vector<Index> first(n);
  std::iota(first.begin(), first.end(), 0);
  double total = 0;
  for (Index f = 0; f < n; ++f) {
    const FrontPlan& front = tree.fronts[f];
    work[f] += front.shape.work();
    total += front.shape.work();
    if (front.parent == no_parent) continue;
    work[front.parent] += work[f];
    first[front.parent] = std::min(first[front.parent], first[f]);
  }
  constexpr double least_shared_work = 2e5;
  Schedule schedule{total < least_shared_work ? 1 : n_threads};
  // Jobs this short leave no thread idle for long at the end.
  const double longest = total < least_shared_work ? HUGE_VAL : total / (5 * n_threads);
  for (Index f = 0; f < n; ++f) {
    const Index parent = tree.fronts[f].parent;
    if (work[f] > longest) {
      schedule.top.push_back(f);
    } else if (parent == no_parent || work[parent] > longest) {
      schedule.subtrees.push_back({first[f], f + 1});
    }
  }
  std::ranges::stable_sort(schedule.subtrees, [&](IndexRange a, IndexRange b) {
    return work[a.end - 1] > work[b.end - 1];
  });
  return schedule;
}

Stacks::Stacks(const FrontTree& tree, const Schedule& schedule, SizeOf* size_of)
    : place_(tree.fronts.size()) {
  std::vector<char> side(tree.fronts.size());
  for (Index f = count_of(side) - 1; f >= 0; --f) {
    const Index parent = tree.fronts[f].parent;
    side[f] = static_cast<char>(parent != no_parent && side[parent] == 0);
  }
  for (const IndexRange subtree : schedule.subtrees) {
    place_[subtree.end - 1] = roots_size_;
    roots_size_ += size_of(tree.fronts[subtree.end - 1].shape);
  }
  // Plays the pushes and pops through, and returns the room that they need.
  std::vector<Offset> to_pop(tree.fronts.size());
  const auto stack = [&](const std::vector<Index>& fronts) {
    std::array<Offset, 2> height{};
    std::array<Offset, 2> peak{};
    for (const Index f : fronts) {
      const Offset size = size_of(tree.fronts[f].shape);
      const int own = side[f] == 0 ? 0 : 1;
      place_[f] = height[own];
      peak[own] = std::max(peak[own], height[own] + size);
      height[1 - own] -= to_pop[f];
      if (tree.fronts[f].parent == no_parent) continue;
      height[own] += size;
      to_pop[tree.fronts[f].parent] += size;
    }
    for (const Index f : fronts) place_[f] += roots_size_ + (side[f] == 0 ? 0 : peak[0]);
    return peak[0] + peak[1];
  };
  for (const IndexRange subtree : schedule.subtrees) {
    std::vector<Index> below_root(subtree.end - 1 - subtree.first);
    std::iota(below_root.begin(), below_root.end(), subtree.first);
    thread_size_ = std::max(thread_size_, stack(below_root));
  }
  size_ = roots_size_ + std::max(schedule.n_threads * thread_size_, stack(schedule.top));
}

}  // namespace perfora
