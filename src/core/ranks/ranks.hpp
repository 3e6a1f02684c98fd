// The processes that mpirun starts. Each runs the whole program, and all must make the calls of
// add_up in the same order. The default build is one rank, without MPI.
#pragma once

#include <vector>

#include "core/types.hpp"

namespace perfora::ranks {

void start();
int count();
int own();  // from 0
int count_on_this_machine();

// Replaces each number by its sum over the ranks.
void add_up(Out values);

// Ends the shared work: from here on each rank counts as the only one. True on the first.
bool leave_to_first();

// Ends the run on every rank, and gives the status of the first that failed. Only that rank calls
// `report`. Ranks that are still at work a moment after a failure are stopped.
int finish(int status, const std::function<void()>& report);

// Each rank's value, in their order.
inline std::vector<double> gather(double value) {
  std::vector<double> values(count());
  values[own()] = value;
  add_up(values);
  return values;
}

struct Range {
  Index first = 0;
  Index end = 0;

  bool holds(Index k) const { return k >= first && k < end; }
  Index size() const { return end - first; }
};

// The items that fall to a rank, when `n` are dealt out in equal runs.
inline Range share_of(Index n, int rank = own()) {
  const auto start_of = [&](int r) { return static_cast<Index>(Offset{n} * r / count()); };
  return {start_of(rank), start_of(rank + 1)};
}

}  // namespace perfora::ranks
