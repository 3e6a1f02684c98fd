// The multifrontal method (Duff and Reid): A = L D Lᵀ without pivoting, as a tree of dense fronts.
// Each front sums its blocks of A and its children's updates, eliminates its pivots, and leaves the
// Schur complement as its own update.
#include <omp.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/machine.hpp"
#include "solvers/direct/catalog.hpp"
#include "solvers/direct/multifrontal/factor.hpp"

namespace perfora {
namespace {

// A pivot below this share of its diagonal entry is nothing but the rounding of the sums before it.
constexpr double least_pivot = 4 * std::numeric_limits<double>::epsilon();

// Dissection suits meshes; other graphs may do better in these orders. Each is tried once the
// factor has so many flops for each link of the graph that the try adds only about a twentieth to
// its time. The figures are measured, but not at run time: the same matrix must always give the
// same bits.
struct Rival {
  const char* ordering;
  double flops_a_link;
  double free_links;  // on a smaller graph it takes no time to speak of
};
constexpr std::array rivals = {Rival{"amd", 2e5, 1e5}, Rival{"metis", 2e6, 0}};

struct Ordered {
  std::string ordering;
  FactorSize size;
  FrontTree tree;
};

Ordered order_fronts(const BlockMatrix& a, In xy, const std::string& asked) {
  const Graph graph = node_graph(a);
  std::string ordering = asked == "auto" ? "dissection" : asked;
  EliminationTree columns = elimination_tree(graph, order_nodes(ordering, graph, xy));
  FactorSize size = factor_size(columns, a.block);
  const auto n_links = static_cast<double>(graph.neighbour.size());
  for (const Rival& rival : rivals) {
    if (asked != "auto" || !xy.empty()) break;
    if (n_links >= rival.free_links && size.flops < rival.flops_a_link * n_links) continue;
    EliminationTree other = elimination_tree(graph, order_nodes(rival.ordering, graph, xy));
    const FactorSize other_size = factor_size(other, a.block);
    if (other_size.flops >= size.flops) continue;
    ordering = rival.ordering;
    columns = std::move(other);
    size = other_size;
  }
  return {ordering, size, front_tree(columns, a.block)};
}

class Multifrontal final : public Factorization {
 public:
  Multifrontal(const BlockMatrix& a, const Hints& hints, Ordered ordered)
      : indefinite_(hints.indefinite),
        symbolic_(std::move(ordered.tree), omp_get_max_threads()),
        costs_{symbolic_.tree.bytes(a) +
                   sizeof(double) *
                       (symbolic_.tree.factor_size + symbolic_.updates.size() + a.n_unknowns()),
               {{"ordering", ordered.ordering},
                {factor_entries_key, ordered.size.n_entries},
                {"factor_flops", ordered.size.flops},
                {"fronts", Offset{count_of(symbolic_.tree.fronts)}},
                {"kernels", kernels_.name}}} {
    require_memory("multifrontal's factor", costs_.memory_bytes + a.bytes(), hints.memory_limit);
    place_rows(symbolic_.tree, a, symbolic_.schedule);
    if (symbolic_.schedule.n_threads > 1) release_freed_memory();
    factor_.resize(symbolic_.tree.factor_size);
    refactor(a);
  }

  void refactor(const BlockMatrix& same_pattern) override {
    LargeVector<double> pivots(same_pattern.n_unknowns());
    factor_fronts(symbolic_, kernels_, same_pattern, factor_, pivots);
    check_pivots(same_pattern, pivots);
    n_negative_ = static_cast<Index>(std::ranges::count_if(pivots, [](double d) { return d < 0; }));
  }

  SolveReport solve(In b, Out x, int n_rhs) override {
    const std::size_t n = symbolic_.tree.block * symbolic_.tree.nodes.size();
    for (int first = 0; first < n_rhs; first += most_rhs) {
      solve_fronts(symbolic_, kernels_, factor_, b.subspan(first * n), x.subspan(first * n),
                   std::min(most_rhs, n_rhs - first));
    }
    return {};
  }

  Costs costs() const override { return costs_; }
  std::optional<Index> n_negative_pivots() const override { return n_negative_; }

 private:
  void check_pivots(const BlockMatrix& a, In pivots) const {
    const Order& nodes = symbolic_.tree.nodes;
    const int block = a.block;
    Index first_bad = a.n_unknowns();
#pragma omp parallel for reduction(min : first_bad) num_threads(symbolic_.schedule.n_threads)
    for (Index j = 0; j < a.n_nodes(); ++j) {
      const double* const diagonal = a.block_at(a.row_start[nodes[j]]);
      for (int k = 0; k < block; ++k) {
        const double pivot = indefinite_ ? std::abs(pivots[block * j + k]) : pivots[block * j + k];
        if (std::isnormal(pivot) && pivot > least_pivot * std::abs(diagonal[(block + 1) * k]))
          continue;
        first_bad = std::min(first_bad, block * j + k);
      }
    }
    if (first_bad < a.n_unknowns()) {
      throw bad_pivot(block * nodes[first_bad / block] + first_bad % block);
    }
  }

  const FrontKernels& kernels_ = front_kernels().front();
  bool indefinite_;
  SymbolicFactor symbolic_;
  Costs costs_;
  LargeVector<double> factor_;
  Index n_negative_ = 0;
};

}  // namespace

FactorizationEntry multifrontal_entry() {
  OptionSpec ordering = ordering_option("auto");
  ordering.help += "; auto: dissection, or on a matrix file amd or metis if that has fewer flops";
  return {"multifrontal",
          "supernodal LDLT factorization on all threads; the fastest",
          {ordering},
          [](const BlockMatrix& a, const Hints& hints, const Options& options) {
            return std::make_unique<Multifrontal>(
                a, hints, order_fronts(a, hints.xy, options.text("ordering")));
          }};
}

}  // namespace perfora
