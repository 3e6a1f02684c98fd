// A node of the separator may move to one side if its neighbours on the other take its place. A
// pass makes such moves toward one side, the best first and the bad ones too, and then goes back to
// the best separator that it met.
#include <queue>

#include "solvers/ordering/graph_dissection/bisection.hpp"

namespace perfora {
namespace {

class Refiner {
 public:
  Refiner(std::span<const Index> separator, const Graph& graph, std::span<const Index> weight,
          Bisection& bisection, std::span<Index> scratch)
      : graph_(graph),
        weight_(weight),
        now_(bisection),
        separator_(separator.begin(), separator.end()),
        gain_(scratch) {}

  // True if it lowered the cost by enough to try again.
  bool pass(Side to) {
    from_ = to == Side::first ? Side::second : Side::first;
    moves_.clear();
    offers_ = {};
    for (const Index node : separator_) offer(node, gain_of(node));
    const double start = now_.sizes.cost();
    double least = start;
    std::size_t n_kept = 0;
    // Enough to move much of the separator by one layer, which may gain only once it is complete.
    const Index patience = 40 + 3 * count_of(separator_) / 5;
    for (Index n_fruitless = 0; !offers_.empty() && n_fruitless < patience;) {
      const Offer best = offers_.top();
      offers_.pop();
      if (now_.side[best.node] != Side::separator)
        continue;  // it had a better offer, and has moved
      move_out(best.node, to);
      ++n_fruitless;
      if (now_.sizes.cost() >= least) continue;
      least = now_.sizes.cost();
      n_kept = moves_.size();
      n_fruitless = 0;
    }
    keep_moves(n_kept, to);
    constexpr double worth_a_pass = 0.99;
    return least < worth_a_pass * start;
  }

 private:
  struct Offer {
    Offset rank;  // by gain; of equal ones the oldest, so that the moves spread evenly
    Index node;

    bool operator<(const Offer& other) const { return rank < other.rank; }
  };

  Index gain_of(Index node) const {
    Index gain = weight_[node];
    for (const Index other : graph_.neighbours(node)) {
      gain -= static_cast<Index>(now_.side[other] == from_) * weight_[other];
    }
    return gain;
  }

  void offer(Index node, Index gain) {
    gain_[node] = gain;
    offers_.push({(Offset{gain} << 32U) + ~++n_offers_, node});
  }

  void place(Index node, Side side) {
    now_.size_of(now_.side[node]) -= weight_[node];
    now_.size_of(now_.side[node] = side) += weight_[node];
  }

  void move_out(Index node, Side to) {
    place(node, to);
    moves_.push_back(node);
    for (const Index pulled : graph_.neighbours(node)) {
      if (now_.side[pulled] != from_) continue;
      for (const Index other : graph_.neighbours(pulled)) {
        if (now_.side[other] == Side::separator) offer(other, gain_[other] + weight_[pulled]);
      }
      place(pulled, Side::separator);
      moves_.push_back(pulled);
      offer(pulled, gain_of(pulled));
    }
  }

  void keep_moves(std::size_t n_kept, Side to) {
    for (; moves_.size() > n_kept; moves_.pop_back()) {
      place(moves_.back(), now_.side[moves_.back()] == to ? Side::separator : from_);
    }
    separator_.insert(separator_.end(), moves_.begin(), moves_.end());
    std::erase_if(separator_, [&](Index node) { return now_.side[node] != Side::separator; });
  }

  const Graph& graph_;
  std::span<const Index> weight_;
  Bisection& now_;
  Side from_ = Side::first;
  std::vector<Index> separator_;
  std::span<Index> gain_;  // by which a move of that node would shrink the separator
  std::priority_queue<Offer> offers_;
  std::uint32_t n_offers_ = 0;
  std::vector<Index> moves_;  // each a step from one side, through the separator, to the other
};

}  // namespace

void refine(const WeightedGraph& graph, Bisection& bisection) {
  std::vector<Index> separator;
  for (Index node = 0; node < graph.n_nodes(); ++node) {
    if (bisection.side[node] == Side::separator) separator.push_back(node);
  }
  LargeVector<Index> scratch(graph.n_nodes());
  refine_near(separator, graph, graph.weight, bisection, scratch);
}

void refine_near(std::span<const Index> separator, const Graph& graph,
                 std::span<const Index> weight, Bisection& bisection, std::span<Index> scratch) {
  constexpr int most_passes = 30;
  Refiner refiner(separator, graph, weight, bisection, scratch);
  Side to = bisection.sizes.first < bisection.sizes.second ? Side::first : Side::second;
  for (int k = 0, n_idle = 0; k < most_passes && n_idle < 2; ++k) {
    n_idle = refiner.pass(to) ? 0 : n_idle + 1;
    to = to == Side::first ? Side::second : Side::first;
  }
}

}  // namespace perfora
