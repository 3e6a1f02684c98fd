// Separators from breadth-first searches. Each level of a search parts the earlier levels from the
// later ones, so two searches give many separators to choose from.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "solvers/matrix/graph.hpp"

namespace perfora {

constexpr Index cached_nodes = 8000;  // a graph of no more fits in the cache of one core

// The nodes on each side of a separator, and in it.
struct CutSizes {
  Index first = 0;
  Index second = 0;
  Index separator = 0;

  // The fewest nodes for the balance is the best. Infinite if one side holds nearly all.
  double cost() const {
    constexpr double most_share = 0.8;
    if (std::max(first, second) > most_share * (first + second + separator)) return HUGE_VAL;
    return (separator + 0.01) / ((first + 0.5) * (second + 0.5));
  }
};

// Cuts parts of one graph. A part must have no neighbours outside it but nodes that were removed.
class LevelCutter {
 public:
  explicit LevelCutter(const Graph& graph);

  // Arranges the part as one side, the other side and the separator. The first search starts from
  // part[root].
  CutSizes cut(std::span<Index> part, Index root);

  void remove(std::span<const Index> nodes) { paint(nodes, Colour::removed); }
  bool is_removed(Index node) const { return colour_[node] == Colour::removed; }

 private:
  // All the nodes of a part have one colour, and a search gives them the other.
  enum class Colour : std::uint8_t { red, black, removed };

  static Colour opposite(Colour colour) {
    return colour == Colour::red ? Colour::black : Colour::red;
  }
  void paint(std::span<const Index> nodes, Colour colour);
  std::span<Index> level(Index k);
  Index search(Index first, Index end, Colour unseen);
  CutSizes cut_between_components(std::span<Index> part, Index n_reached, Colour unseen);
  CutSizes cut_at_best_level(Index n_nodes);

  const Graph& graph_;
  LargeVector<Colour> colour_;
  LargeVector<Index> queue_;        // with a spare place at its end
  std::vector<Index> level_start_;  // in the queue, and at last its end
};

}  // namespace perfora
