// Which thread does which front, and where a front leaves what its parent needs.
#pragma once

#include "solvers/direct/multifrontal/front_tree.hpp"

namespace perfora {

// Each subtree is one thread's job. The fronts above them come afterwards, one at a time.
struct Schedule {
  int n_threads = 1;
  std::vector<IndexRange> subtrees;  // the longest job first
  std::vector<Index> top;
};

Schedule schedule_fronts(const FrontTree& tree, int n_threads);

// The places of the fronts' results in one array. The root of a subtree has a place of its own.
// Other fronts use two stacks of their thread's, by turns from level to level, so that a front
// never overwrites its children and nothing is moved.
class Stacks {
 public:
  using SizeOf = Offset(const FrontShape&);

  Stacks(const FrontTree& tree, const Schedule& schedule, SizeOf* size_of);

  Offset size() const { return size_; }
  // The fronts at the top count as thread 0's.
  Offset place(Index front, int thread) const {
    return place_[front] + (place_[front] < roots_size_ ? 0 : thread * thread_size_);
  }
  // The first place and the size of the stacks that a thread uses within a subtree.
  std::pair<Offset, Offset> stacks_of(int thread) const {
    return {roots_size_ + thread * thread_size_, thread_size_};
  }

 private:
  std::vector<Offset> place_;
  Offset roots_size_ = 0;
  Offset thread_size_ = 0;
  Offset size_ = 0;
};

}  // namespace perfora
