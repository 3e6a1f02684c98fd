// Every part gets a level cut, which costs two searches. A better separator is then sought for as
// long as the flops that it may save are worth the time. So a flat mesh is ordered very quickly,
// and the top of a solid one very well.
#include "solvers/ordering/graph_dissection/graph_dissection.hpp"

#include <array>
#include <memory>
#include <numeric>

#include "solvers/ordering/graph_dissection/bisection.hpp"

namespace perfora {
namespace {

constexpr Index outside = -1;
constexpr Index most_uncut = 12;  // unknowns; so few share one front whatever their order

// The graph among `nodes`, numbered as they come. `number` gives that place for each of them, and
// `outside` for their other neighbours.
Graph subgraph(const Graph& graph, std::span<const Index> nodes, std::span<const Index> number) {
  constexpr Index look_ahead = 8;
  const Index n = count_of(nodes);
  Offset most_links = 0;
  for (const Index node : nodes) most_links += std::ssize(graph.neighbours(node));
  Graph part{LargeVector<Offset>(n + 1), LargeVector<Index>(most_links), graph.block};
  Offset end = part.start[0] = 0;
  for (Index k = 0; k < n; ++k) {
    __builtin_prefetch(&graph.start[nodes[std::min(k + 2 * look_ahead, n - 1)]]);
    __builtin_prefetch(graph.neighbours(nodes[std::min(k + look_ahead, n - 1)]).data());
    for (const Index other : graph.neighbours(nodes[k])) {
      if (number[other] != outside) part.neighbour[end++] = number[other];
    }
    part.start[k + 1] = end;
  }
  part.neighbour.resize(end);
  return part;
}

void number_in_order(std::span<const Index> nodes, std::span<Index> number) {
  for (Index k = 0; k < count_of(nodes); ++k) number[nodes[k]] = k;
}

// Where a part's nodes go: its stretch of the whole order, and of a list that holds the size of
// each separator at its first place.
struct Places {
  std::span<Index> order;
  std::span<Index> separator_size;

  Places stretch(Index first, Index count) const {
    return {order.subspan(first, count), separator_size.subspan(first, count)};
  }
};

// The flops a link from which it pays to refine a separator, and to look for another.
constexpr double refining_stake = 8;
constexpr double multilevel_stake = 500;
constexpr double usual_saving = 0.15;            // by which those shrink a level cut
constexpr double golden_section = 0.6180339887;  // keeps a search's root off any line of symmetry

// Each further try gains less, so there are as many as the logarithm of the `stake`, the flops a
// link that might be saved.
int further_tries_for(double stake) {
  constexpr int most_tries = 7;
  int n_tries = 0;
  for (double least = multilevel_stake; least < stake && n_tries < most_tries; least *= 4)
    ++n_tries;
  return n_tries;
}

// The k-th, from 1.
Bisection further_try(const WeightedGraph& graph, int k) {
  if (k % 2 == 1) return multilevel_bisection(graph, k);
  const double place = std::fmod(golden_section * k, 1);
  return level_bisection(graph, static_cast<Index>(place * graph.n_nodes()));
}

// The dissection of one graph. Its large parts become graphs of their own, and tasks.
class Dissector {
 public:
  // On entry places.order names the graph's nodes in the whole graph.
  static void run(const Graph& graph, Places places, double saving) {
    Dissector dissector(graph, places);
    dissector.dissect(0, graph.n_nodes(), saving);
  }

 private:
  Dissector(const Graph& graph, Places places)
      : graph_(graph),
        places_(places),
        name_(places.order.begin(), places.order.end()),
        nodes_(name_.size()),
        number_(name_.size()),
        cutter_(graph),
        bisection_{std::vector<Side>(name_.size())} {
    std::iota(nodes_.begin(), nodes_.end(), 0);
  }

  Graph graph_of(std::span<const Index> part) {
    number_in_order(part, number_);
    return subgraph(graph_, part, number_);
  }

  void write_names(Index first, Index count) {
    for (Index k = first; k < first + count; ++k) places_.order[k] = name_[nodes_[k]];
  }

  // `saving` is the share by which the separators above were improved, and so a guess for this one.
  // On a regular grid it falls to nothing.
  CutSizes cut(std::span<Index> part, double& saving) {
    const Index n = count_of(part);
    const CutSizes sizes = cutter_.cut(part, static_cast<Index>(golden_section * n));
    const double width = 1.0 * graph_.block * sizes.separator;
    // A part's fronts take about 10 s³ flops for a separator of s unknowns.
    const double flops = 10 * width * width * width;
    constexpr double fixed_cost = 200;  // of a try, in links
    const double n_links = 1.0 * n * std::ssize(graph_.neighbour) / graph_.n_nodes();
    const double stake = saving * flops / (n_links + fixed_cost);
    if (stake < refining_stake) return sizes;

    improve(part, sizes, further_tries_for(stake));
    const CutSizes best = bisection_.sizes;
    saving = (saving + 1 - best.cost() / sizes.cost()) / 2;
    const std::vector<Index> before(part.begin(), part.end());
    std::array<Index, 3> next = {0, best.first, best.first + best.second};
    for (const Index node : before) part[next[static_cast<int>(bisection_.side[node])]++] = node;
    return best;
  }

  // Leaves in `bisection_` the best of the part's level cut, once it is refined, and of the tries.
  void improve(std::span<const Index> part, CutSizes sizes, int n_tries) {
    if (n_tries == 0) return refine_level_cut(part, sizes);
    const WeightedGraph graph{graph_of(part), std::vector<Index>(part.size(), 1)};
    std::vector<Bisection> tries(n_tries);
#pragma omp taskloop default(shared) grainsize(1) if (graph.n_nodes() > cached_nodes)
    for (std::size_t k = 0; k <= tries.size(); ++k) {
      if (k == 0) {
        refine_level_cut(part, sizes);
      } else {
        tries[k - 1] = further_try(graph, static_cast<int>(k));
      }
    }
    for (const Bisection& other : tries) {
      if (other.sizes.cost() >= bisection_.sizes.cost()) continue;
      bisection_.sizes = other.sizes;
      for (Index k = 0; k < count_of(part); ++k) bisection_.side[part[k]] = other.side[k];
    }
  }

  // In place, since a copy of the part's graph would take longer than the refining does.
  void refine_level_cut(std::span<const Index> part, CutSizes sizes) {
    const std::span<const Index> separator = part.last(sizes.separator);
    put_on(Side::first, part.first(sizes.first));
    put_on(Side::second, part.subspan(sizes.first, sizes.second));
    put_on(Side::separator, separator);
    bisection_.sizes = sizes;
    weight_.resize(graph_.n_nodes(), 1);
    scratch_.resize(graph_.n_nodes());
    refine_near(separator, graph_, weight_, bisection_, scratch_);
  }

  void put_on(Side side, std::span<const Index> nodes) {
    for (const Index node : nodes) bisection_.side[node] = side;
  }

  void dissect(Index first, Index count, double saving) {
    if (graph_.block * count <= most_uncut || count <= 3) return write_names(first, count);
    const std::span<Index> part = std::span(nodes_).subspan(first, count);
    const CutSizes sizes = cut(part, saving);
    const Index n_sides = sizes.first + sizes.second;
    cutter_.remove(part.subspan(n_sides));
    put_on(Side::outside, part.subspan(n_sides));
    for (const Index node : part.subspan(n_sides)) number_[node] = outside;
    write_names(first + n_sides, sizes.separator);
    if (sizes.separator > 0) places_.separator_size[first + n_sides] = sizes.separator;
    dissect_side(first, sizes.first, saving);
    dissect_side(first + sizes.first, sizes.second, saving);
  }

  void dissect_side(Index first, Index count, double saving) {
    if (count < cached_nodes) return dissect(first, count, saving);
    write_names(first, count);
    const auto graph = std::make_shared<Graph>(graph_of(std::span(nodes_).subspan(first, count)));
    const Places places = places_.stretch(first, count);
#pragma omp task firstprivate(graph, places, saving)
    run(*graph, places, saving);
  }

  const Graph& graph_;
  Places places_;
  LargeVector<Index> name_;
  LargeVector<Index> nodes_;  // each part is a stretch of these
  LargeVector<Index> number_;
  LevelCutter cutter_;
  Bisection bisection_;        // of the part that was last improved
  LargeVector<Index> weight_;  // these two are empty until a cut is refined
  LargeVector<Index> scratch_;
};

// By the first neighbour of each node, so that what a part touches of a separator lies together.
void sort_separators(const Graph& graph, Places places) {
  LargeVector<Index> position(graph.n_nodes());
  number_in_order(places.order, position);
  std::vector<std::pair<Index, Index>> keyed;
#pragma omp parallel for schedule(dynamic, 4096) private(keyed) if (graph.n_nodes() > cached_nodes)
  for (Index first = 0; first < graph.n_nodes(); ++first) {
    if (graph.block * places.separator_size[first] < most_uncut) continue;
    const std::span<Index> separator = places.order.subspan(first, places.separator_size[first]);
    keyed.clear();
    for (const Index node : separator) {
      Index key = first;
      for (const Index other : graph.neighbours(node)) key = std::min(key, position[other]);
      keyed.emplace_back(key, node);
    }
    std::ranges::sort(keyed);
    std::ranges::transform(keyed, separator.begin(), [](auto pair) { return pair.second; });
  }
}

Order dissect_whole(const Graph& graph) {
  Order order(graph.n_nodes());
  std::iota(order.begin(), order.end(), 0);
  LargeVector<Index> separator_size(order.size(), 0);
  const Places places{order, separator_size};
#pragma omp parallel if (graph.n_nodes() > cached_nodes)
#pragma omp single
  Dissector::run(graph, places, usual_saving);
  sort_separators(graph, places);
  if (graph.n_nodes() > cached_nodes) release_freed_memory();
  return order;
}

// Whether it has the same neighbours as the node before it, as the unknowns of one mesh node have.
bool is_twin(const Graph& graph, Index node) {
  const auto alike = [&](Index own, Index other) {
    return own == other || (own == node - 1 && other == node);
  };
  return node > 0 &&
         std::ranges::equal(graph.neighbours(node), graph.neighbours(node - 1), alike) &&
         std::ranges::count(graph.neighbours(node), node - 1) > 0;
}

}  // namespace

// A run of twins is dissected as one node. A hub, such as the master node of a constraint, would
// bring every node near every other, so it is left out and comes last.
Order graph_dissection(const Graph& graph) {
  const Index n = graph.n_nodes();
  const Offset hub_degree = 10 * (std::ssize(graph.neighbour) / std::max(n, 1) + 2);
  const auto is_hub = [&](Index node) { return std::ssize(graph.neighbours(node)) > hub_degree; };
  LargeVector<Index> number(n, outside);
  LargeVector<Index> kept;
  kept.reserve(n);
  Order hubs;
  for (Index node = 0; node < n; ++node) {
    if (is_hub(node)) {
      hubs.push_back(node);
    } else if (!is_twin(graph, node)) {
      number[node] = count_of(kept);
      kept.push_back(node);
    }
  }
  if (count_of(kept) == n) return dissect_whole(graph);

  Graph reduced = subgraph(graph, kept, number);
  reduced.block *= static_cast<int>(std::lround(1.0 * (n - count_of(hubs)) / count_of(kept)));
  Order order;
  order.reserve(n);
  for (const Index k : dissect_whole(reduced)) {
    order.push_back(kept[k]);
    for (Index twin = kept[k] + 1; twin < n && number[twin] == outside && !is_hub(twin); ++twin) {
      order.push_back(twin);
    }
  }
  order.insert(order.end(), hubs.begin(), hubs.end());
  return order;
}

}  // namespace perfora
