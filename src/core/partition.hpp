#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/types.hpp"

namespace perfora {

// Items 0 to n − 1 in sets that can be joined: union-find. A set goes by its least item.
class Partition {
 public:
  explicit Partition(Index n) : parent_(n) { std::iota(parent_.begin(), parent_.end(), 0); }

  Index set_of(Index item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }

  void join(Index a, Index b) {
    a = set_of(a);
    b = set_of(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<Index> parent_;
};

}  // namespace perfora
