// The forward sweep passes its sums from child to parent, as the factorization does, so that no two
// threads add to one row. The backward sweep only reads the rows of other fronts.
#include <omp.h>

#include <algorithm>
#include <cassert>

#include "solvers/direct/multifrontal/factor.hpp"
#include "solvers/matrix/small_block.hpp"

namespace perfora {
namespace {

template <int B>
class Sweeps {
 public:
  Sweeps(const SymbolicFactor& symbolic, const FrontKernels& kernels, In factor, In b, Out x,
         int n_rhs)
      : symbolic_(symbolic),
        tree_(symbolic.tree),
        kernels_(kernels),
        factor_(factor),
        b_(b),
        x_(x),
        n_rhs_(n_rhs),
        n_(B * count_of(tree_.nodes)),
        vectors_(n_rhs * symbolic.vectors.size()),
        sums_size_(Offset{strip_rows} * n_rhs * symbolic.largest.n_pivots),
        sums_(symbolic.schedule.n_threads * sums_size_) {}

  void run() {
    const Schedule& schedule = symbolic_.schedule;
#pragma omp parallel for schedule(dynamic) num_threads(schedule.n_threads)
    for (const IndexRange subtree : schedule.subtrees) {
      for (Index f = subtree.first; f < subtree.end; ++f) forward(f, omp_get_thread_num());
    }
    for (const Index f : schedule.top) forward(f, 0);
    for (Index k = count_of(schedule.top) - 1; k >= 0; --k) backward(schedule.top[k], 0);
#pragma omp parallel for schedule(dynamic) num_threads(schedule.n_threads)
    for (const IndexRange subtree : schedule.subtrees) {
      for (Index f = subtree.end - 1; f >= subtree.first; --f) backward(f, omp_get_thread_num());
    }
  }

 private:
  double* vectors_of(Index f, int thread) {
    return &vectors_[n_rhs_ * symbolic_.vectors.place(f, thread)];
  }

  std::span<const Index> pivots_of(const FrontPlan& front) const {
    return {&tree_.nodes[front.pivots.first], tree_.nodes.data() + front.pivots.end};
  }

  void gather(In from, std::span<const Index> nodes, double* w, Offset length) const {
    for (Offset r = 0; r < n_rhs_; ++r) {
      for (Index i = 0; i < count_of(nodes); ++i) {
        store_node(load_node<B>(&from[r * n_ + B * nodes[i]]), w + r * length + B * i);
      }
    }
  }

  void keep_pivots(const FrontPlan& front, const double* w) const {
    const std::span<const Index> nodes = pivots_of(front);
    for (Offset r = 0; r < n_rhs_; ++r) {
      for (Index i = 0; i < count_of(nodes); ++i) {
        store_node(load_node<B>(w + r * front.shape.padded_rows() + B * i),
                   &x_[r * n_ + B * nodes[i]]);
      }
    }
  }

  void forward(Index f, int thread) {
    const FrontPlan& front = tree_.fronts[f];
    const Offset length = front.shape.padded_rows();
    double* const w = vectors_of(f, thread);
    std::fill_n(w, n_rhs_ * length, 0.0);
    gather(b_, pivots_of(front), w, length);
    for (Index c = front.first_child; c != no_parent; c = tree_.fronts[c].next_sibling) {
      const FrontPlan& child = tree_.fronts[c];
      const Index* const row_of = &tree_.row_in_parent[child.others_start];
      const double* from = vectors_of(c, thread) + child.shape.first_other_row();
      for (Offset r = 0; r < n_rhs_; ++r, from += child.shape.padded_rows()) {
        for (Index i = 0; i < child.n_others; ++i) {
#pragma GCC unroll 3
          for (int k = 0; k < B; ++k) w[r * length + row_of[i] + k] += from[B * i + k];
        }
      }
    }
    kernels_.forward(front.shape, &factor_[front.factor_start], w, n_rhs_);
    keep_pivots(front, w);
  }

  void backward(Index f, int thread) {
    const FrontPlan& front = tree_.fronts[f];
    const Offset length = front.shape.padded_rows();
    double* const w = vectors_of(f, thread);
    std::fill_n(w, n_rhs_ * length, 0.0);
    gather(x_, pivots_of(front), w, length);
    gather(x_, std::span(tree_.other_nodes).subspan(front.others_start, front.n_others),
           w + front.shape.first_other_row(), length);
    kernels_.backward(front.shape, &factor_[front.factor_start], w, n_rhs_,
                      &sums_[thread * sums_size_]);
    keep_pivots(front, w);
  }

  const SymbolicFactor& symbolic_;
  const FrontTree& tree_;
  const FrontKernels& kernels_;
  In factor_;
  In b_;
  Out x_;
  int n_rhs_;
  Offset n_;
  LargeVector<double> vectors_;
  Offset sums_size_;  // for each thread
  LargeVector<double> sums_;
};

}  // namespace

void solve_fronts(const SymbolicFactor& symbolic, const FrontKernels& kernels, In factor, In b,
                  Out x, int n_rhs) {
  assert(symbolic.tree.block == 1 || symbolic.tree.block == 3);
  if (symbolic.tree.block == 3) return Sweeps<3>(symbolic, kernels, factor, b, x, n_rhs).run();
  Sweeps<1>(symbolic, kernels, factor, b, x, n_rhs).run();
}

}  // namespace perfora
