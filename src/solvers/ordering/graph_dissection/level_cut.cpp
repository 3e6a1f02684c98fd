#include "solvers/ordering/graph_dissection/level_cut.hpp"

namespace perfora {

LevelCutter::LevelCutter(const Graph& graph)
    : graph_(graph), colour_(graph.n_nodes(), Colour::red), queue_(graph.n_nodes() + 1) {}

void LevelCutter::paint(std::span<const Index> nodes, Colour colour) {
  for (const Index node : nodes) colour_[node] = colour;
}

std::span<Index> LevelCutter::level(Index k) {
  return {queue_.data() + level_start_[k], queue_.data() + level_start_[k + 1]};
}

// From the nodes first … end − 1 of the queue. Returns its new end.
Index LevelCutter::search(Index first, Index end, Colour unseen) {
  constexpr Index look_ahead = 8;
  const Colour seen = opposite(unseen);
  paint({queue_.data() + first, queue_.data() + end}, seen);
  level_start_.assign(1, first);
  Index* const queue = queue_.data();
  Colour* const colour = colour_.data();
  const Offset* const start = graph_.start.data();
  const Index* const neighbour = graph_.neighbour.data();
  const bool is_large = graph_.n_nodes() > cached_nodes;
  for (Index next = first; next < end;) {
    level_start_.push_back(end);
    for (const Index level_end = end; next < level_end; ++next) {
      if (is_large && next + 2 * look_ahead < end) {
        __builtin_prefetch(start + queue[next + 2 * look_ahead]);
        __builtin_prefetch(neighbour + start[queue[next + look_ahead]]);
      }
      for (const Index other : graph_.neighbours(queue[next])) {
        // With no branch, which would be guessed wrongly every few nodes. Red is 0 and black is 1.
        const auto is_new = static_cast<int>(colour[other] == unseen);
        colour[other] = static_cast<Colour>(static_cast<int>(colour[other]) ^ is_new);
        queue[end] = other;
        end += is_new;
      }
    }
  }
  return end;
}

CutSizes LevelCutter::cut_between_components(std::span<Index> part, Index n_reached,
                                             Colour unseen) {
  const Index n = count_of(part);
  Index n_first = n_reached;
  for (const Index node : part) {
    if (colour_[node] != unseen) continue;
    if (std::abs(2 * n_reached - n) < std::abs(2 * n_first - n)) n_first = n_reached;
    queue_[n_reached] = node;
    n_reached = search(n_reached, n_reached + 1, unseen);
  }
  return {n_first, n - n_first, 0};
}

CutSizes LevelCutter::cut_at_best_level(Index n_nodes) {
  const auto sizes_at = [&](Index k) {
    return CutSizes{level_start_[k], n_nodes - level_start_[k + 1], count_of(level(k))};
  };
  Index best = 0;
  double least = HUGE_VAL;
  for (Index k = 0; k + 1 < count_of(level_start_); ++k) {
    const double cost = sizes_at(k).cost();
    if (cost >= least) continue;
    least = cost;
    best = k;
  }
  CutSizes sizes = sizes_at(best);
  if (sizes.second == 0) return sizes;

  // A node of the level that touches no later one need not separate.
  const Colour later = opposite(colour_[queue_[0]]);
  paint(level(best + 1), later);
  const std::span<Index> nodes = level(best);
  const auto separator = std::partition(nodes.begin(), nodes.end(), [&](Index node) {
    return std::ranges::none_of(graph_.neighbours(node),
                                [&](Index other) { return colour_[other] == later; });
  });
  paint(level(best + 1), opposite(later));
  const auto n_spared = static_cast<Index>(separator - nodes.begin());
  sizes.first += n_spared;
  sizes.separator -= n_spared;
  Index* const middle = queue_.data() + sizes.first;
  std::rotate(middle, middle + sizes.separator, queue_.data() + n_nodes);
  return sizes;
}

// The second search starts from all of the first one's last level. On a regular grid that is a
// corner or a whole side, whichever gives the smaller levels.
CutSizes LevelCutter::cut(std::span<Index> part, Index root) {
  const Index n = count_of(part);
  const Colour colour = colour_[part[root]];
  queue_[0] = part[root];
  CutSizes sizes;
  if (const Index n_reached = search(0, 1, colour); n_reached < n) {
    sizes = cut_between_components(part, n_reached, colour);
  } else {
    const std::span<Index> last = level(count_of(level_start_) - 2);
    std::shift_left(queue_.begin(), queue_.begin() + n, n - count_of(last));
    search(0, count_of(last), opposite(colour));
    sizes = cut_at_best_level(n);
  }
  std::copy_n(queue_.begin(), n, part.begin());
  return sizes;
}

}  // namespace perfora
