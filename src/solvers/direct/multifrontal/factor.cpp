#include "solvers/direct/multifrontal/factor.hpp"

#include <omp.h>

#include <algorithm>
#include <cassert>

namespace perfora {
namespace {

// What one thread needs for one front. Nothing is allocated once the threads run.
struct Scratch {
  LargeVector<double> scaled;
  std::vector<Index> row_of;
};

// Adds the front's own blocks of the matrix to its pivots' columns.
template <int B>
void add_blocks(const BlockMatrix& a, const FrontTree& tree, const FrontPlan& plan,
                double* factor) {
  constexpr Offset look_ahead = 24;
  for (Offset k = plan.blocks_start; k < plan.blocks_end; ++k) {
    const Offset soon = tree.blocks[std::min(k + look_ahead, a.n_blocks() - 1)].block;
    __builtin_prefetch(&a.value[B * B * soon]);
    __builtin_prefetch(&a.value[B * B * (soon + 1) - 1]);
    const PlacedBlock& placed = tree.blocks[k];
    const double* const block = &a.value[B * B * placed.block];
    const Index top = std::max(placed.row, placed.column);
    const Index left = std::min(placed.row, placed.column);
    const bool transposed = placed.row < placed.column;
#pragma GCC unroll 3
    for (int r = 0; r < B; ++r) {
      double* const to = factor + plan.shape.factor_start((top + r) / strip_rows) +
                         (top + r) % strip_rows + strip_rows * left;
#pragma GCC unroll 3
      for (int c = 0; c < B; ++c) {
        if (c <= r || top > left) to[strip_rows * c] += block[transposed ? B * c + r : B * r + c];
      }
    }
  }
}

// In strips. A panel's share of one strip stays in the first cache, and of a band in the second.
constexpr Index most_panel_strips = 24;
constexpr Index most_band_strips = 18;

Index panel_width(const FrontShape& front) {
  const Index n_panels = (front.pivot_strips + most_panel_strips - 1) / most_panel_strips;
  return (front.pivot_strips + n_panels - 1) / n_panels;
}

// A multiple of the three strips that a kernel takes at once; and several bands for each thread.
Index band_height(const FrontShape& front, int n_threads) {
  constexpr Index bands_a_thread = 4;
  if (n_threads == 1) return most_band_strips;
  return std::clamp(front.n_strips / (bands_a_thread * n_threads) / 3 * 3, 3, most_band_strips);
}

class Factoring {
 public:
  Factoring(const SymbolicFactor& symbolic, const FrontKernels& kernels, const BlockMatrix& a,
            Out factor, Out pivots)
      : symbolic_(symbolic),
        tree_(symbolic.tree),
        kernels_(kernels),
        a_(a),
        factor_(factor),
        pivots_(pivots),
        updates_(symbolic.updates.size() + 2 * strip_rows),
        scratch_(symbolic.schedule.n_threads,
                 {LargeVector<double>(strip_rows * strip_rows * most_panel_strips, 0.0),
                  std::vector<Index>(symbolic.largest.padded_rows())}) {}

  void run() {
    const Schedule& schedule = symbolic_.schedule;
#pragma omp parallel for schedule(dynamic) num_threads(schedule.n_threads)
    for (const IndexRange subtree : schedule.subtrees) {
      for (Index f = subtree.first; f < subtree.end; ++f) {
        factor_front({f, omp_get_thread_num(), false});
      }
      const auto [first, size] = symbolic_.updates.stacks_of(omp_get_thread_num());
      discard_pages(updates_.data() + strip_rows + first, sizeof(double) * size);
    }
    constexpr double least_shared_work = 3e4;
    std::vector<Index> needed;  // the fronts whose updates are
    needed.reserve(schedule.subtrees.size());
    for (const IndexRange subtree : schedule.subtrees) needed.push_back(subtree.end - 1);
    for (const Index f : schedule.top) {
      needed.push_back(f);
      discard_updates_except(needed);
      factor_front({f, 0, tree_.fronts[f].shape.work() > least_shared_work});
      std::erase_if(needed, [&](Index other) { return tree_.fronts[other].parent == f; });
    }
  }

 private:
  struct Job {
    Index front;
    int thread;   // whose stacks it is on
    bool shared;  // among all threads
  };

  double* update_of(Index f, int thread) {
    return updates_.data() + strip_rows + symbolic_.updates.place(f, thread);
  }

  // Calls work(strips, scratch) for bands of strips, each few enough to stay in the cache.
  template <class Work>
  void for_bands(Job job, IndexRange strips, Index height, Work work) {
    const Index n_bands = (strips.end - strips.first + height - 1) / height;
    const auto band = [&](Index k) {
      const Index first = strips.first + k * height;
      return IndexRange{first, std::min(first + height, strips.end)};
    };
    if (!job.shared || n_bands < 2) {
      for (Index k = 0; k < n_bands; ++k) work(band(k), scratch_[job.thread]);
      return;
    }
#pragma omp parallel for schedule(dynamic) num_threads(symbolic_.schedule.n_threads)
    for (Index k = n_bands - 1; k >= 0; --k) work(band(k), scratch_[omp_get_thread_num()]);
  }

  void factor_front(Job job) {
    const FrontPlan& plan = tree_.fronts[job.front];
    const Front front{plan.shape, &factor_[plan.factor_start], update_of(job.front, job.thread),
                      &pivots_[tree_.block * plan.pivots.first]};
    const Index width = panel_width(front);
    const Index height = band_height(front, job.shared ? symbolic_.schedule.n_threads : 1);
    for_bands(job, {0, front.n_strips}, height, [&](IndexRange strips, Scratch& scratch) {
      std::fill(front.factor + front.factor_start(strips.first),
                front.factor + front.factor_start(strips.end), 0.0);
      add_children(job, front, strips, Part::pivots, scratch);
    });
    assert(tree_.block == 1 || tree_.block == 3);
    (tree_.block == 3 ? add_blocks<3> : add_blocks<1>)(a_, tree_, plan, front.factor);

    for (Index first = 0; first < front.pivot_strips; first += width) {
      const IndexRange panel{first, std::min(first + width, front.pivot_strips)};
      const IndexRange rest{panel.end, front.n_strips};
      kernels_.eliminate(front, panel, panel, panel, scratch_[job.thread].scaled.data());
      for_bands(job, rest, height, [&](IndexRange strips, Scratch& scratch) {
        kernels_.eliminate(front, strips, panel, panel, scratch.scaled.data());
      });
      for_bands(job, rest, height, [&](IndexRange strips, Scratch& scratch) {
        kernels_.eliminate(front, strips, rest, panel, scratch.scaled.data());
        if (panel.end == front.pivot_strips)
          add_children(job, front, strips, Part::update, scratch);
      });
    }
  }

  // The factor grows while the updates are used up, so it can have the memory of all but these.
  void discard_updates_except(std::vector<Index>& fronts) {
    std::ranges::sort(fronts, {}, [&](Index f) { return update_of(f, 0); });
    double* unused = updates_.data();
    for (const Index f : fronts) {
      double* const update = update_of(f, 0);
      if (update > unused) discard_pages(unused, sizeof(double) * (update - unused));
      unused = std::max(unused, update + tree_.fronts[f].shape.update_size());
    }
    discard_pages(unused, sizeof(double) * (updates_.data() + updates_.size() - unused));
  }

  enum class Part { pivots, update };

  void add_children(Job job, const Front& front, IndexRange strips, Part part, Scratch& scratch) {
    Index* const row_of = scratch.row_of.data();
    const int block = tree_.block;
    for (Index c = tree_.fronts[job.front].first_child; c != no_parent;
         c = tree_.fronts[c].next_sibling) {
      const FrontPlan& child = tree_.fronts[c];
      const Index* const starts = &tree_.row_in_parent[child.others_start];
      const Index n_rows = block * child.n_others;
      for (Index i = 0; i < child.n_others; ++i) {
        for (int k = 0; k < block; ++k) row_of[block * i + k] = starts[i] + k;
      }
      const auto rows_before = [&](Index strip) {
        if (strip == 0 || strip == front.n_strips) return strip == 0 ? 0 : n_rows;
        return static_cast<Index>(std::lower_bound(row_of, row_of + n_rows, strip_rows * strip) -
                                  row_of);
      };
      const IndexRange rows{rows_before(strips.first), rows_before(strips.end)};
      const Index n_in_pivots = rows_before(front.pivot_strips);
      const IndexRange columns =
          part == Part::pivots ? IndexRange{0, n_in_pivots} : IndexRange{n_in_pivots, rows.end};
      kernels_.extend_add(update_of(c, job.thread), row_of, rows, columns, front);
    }
  }

  const SymbolicFactor& symbolic_;
  const FrontTree& tree_;
  const FrontKernels& kernels_;
  const BlockMatrix& a_;
  Out factor_;
  Out pivots_;
  LargeVector<double> updates_;  // with a margin at each end for extend_add
  std::vector<Scratch> scratch_;
};

}  // namespace

SymbolicFactor::SymbolicFactor(FrontTree fronts, int n_threads)
    : tree(std::move(fronts)),
      schedule(schedule_fronts(tree, n_threads)),
      updates(tree, schedule, [](const FrontShape& shape) { return shape.update_size(); }),
      vectors(tree, schedule, [](const FrontShape& shape) { return Offset{shape.padded_rows()}; }) {
  for (const FrontPlan& front : tree.fronts) {
    largest.n_pivots = std::max(largest.n_pivots, front.shape.n_pivots);
    largest.n_strips = std::max(largest.n_strips, front.shape.n_strips);
  }
}

void factor_fronts(const SymbolicFactor& symbolic, const FrontKernels& kernels,
                   const BlockMatrix& a, Out factor, Out pivots) {
  Factoring(symbolic, kernels, a, factor, pivots).run();
}

}  // namespace perfora
