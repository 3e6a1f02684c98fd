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
                 {LargeVector<double>(strip_rows * symbolic.largest.n_pivots, 0.0),
                  std::vector<Index>(symbolic.largest.padded_rows())}) {}

  void run() {
    const Schedule& schedule = symbolic_.schedule;
#pragma omp parallel for schedule(dynamic) num_threads(schedule.n_threads)
    for (const IndexRange subtree : schedule.subtrees) {
      for (Index f = subtree.first; f < subtree.end; ++f) {
        factor_front({f, omp_get_thread_num(), false});
      }
    }
    constexpr double least_shared_work = 3e4;
    for (const Index f : schedule.top) {
      factor_front({f, 0, tree_.fronts[f].shape.work() > least_shared_work});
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
    const Index height = 3 * std::clamp(2000 / front.n_pivots, 2, job.shared ? 3 : 12);
    for_bands(job, {0, front.n_strips}, height, [&](IndexRange strips, Scratch& scratch) {
      std::fill(front.factor + front.factor_start(strips.first),
                front.factor + front.factor_start(strips.end), 0.0);
      add_children(job, front, strips, Part::pivots, scratch);
    });
    assert(tree_.block == 1 || tree_.block == 3);
    (tree_.block == 3 ? add_blocks<3> : add_blocks<1>)(a_, tree_, plan, front.factor);

    for (Index first = 0; first < front.pivot_strips; first += height) {
      const IndexRange panel{first, std::min(first + height, front.pivot_strips)};
      kernels_.eliminate(front, panel, panel, scratch_[job.thread].scaled.data());
      for_bands(job, {panel.end, front.n_strips}, height, [&](IndexRange strips, Scratch& scratch) {
        kernels_.eliminate(front, strips, panel, scratch.scaled.data());
      });
    }
    const IndexRange others{front.pivot_strips, front.n_strips};
    for_bands(job, others, height, [&](IndexRange strips, Scratch& scratch) {
      kernels_.eliminate(front, strips, others, scratch.scaled.data());
      add_children(job, front, strips, Part::update, scratch);
    });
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
