// With A = Uᵀ + D + U by blocks, a cycle is a symmetric Gauss-Seidel sweep, a correction from the
// next level, and another such sweep. Each middle level is solved by two CG steps on its own cycle
// (Notay and Vassilevski's K-cycle), which keeps the count of iterations from growing with depth.
#include "solvers/iterative/precond/amg/levels.hpp"

#include <algorithm>

#include "solvers/direct/catalog.hpp"
#include "solvers/iterative/precond/amg/coarsening.hpp"

namespace perfora {
namespace {

// The fault lies in no one row of the user's.
NumericalError indefinite_coarse_matrix() {
  return NumericalError(
      "the matrix is singular or indefinite: a smooth motion of it has no positive energy. Try "
      "--solver multifrontal, which names a row.");
}

class Coarsest final : public Level {
 public:
  explicit Coarsest(const BlockMatrix& a)
      : n_numbers_(std::ssize(a.value)), a_(scalar_form(a)), factor_(factorize({}, a_, {})) {}

  void cycle(In r, Out z) override { std::ignore = factor_->solve(r, z, 1); }
  void solve(In r, Out z) override { cycle(r, z); }
  HierarchySize size() const override {
    return {1, n_numbers_, a_.bytes() + factor_->costs().memory_bytes};
  }

 private:
  Offset n_numbers_;
  BlockMatrix a_;
  std::unique_ptr<Factorization> factor_;
};

template <int B, int M>
class Smoothed final : public Level {
 public:
  Smoothed(const BlockMatrix& a, Motions<B, M> motions, In xy, Index coarsest)
      : a_(a), inverses_(block_scaling<B>(a)), rest_(a.n_unknowns()) {
    {
      const std::vector<Block<B>> scaling = inverses_;
      for (Block<B>& inverse : inverses_) inverse = inverse.transpose() * inverse;
      relax(motions);
      next_ = coarsen<B, M>(a, scaling, std::move(motions), xy);
    }
    const BlockMatrix& coarse = next_.matrix;
    coarse_r_.resize(coarse.n_unknowns());
    coarse_z_.resize(coarse.n_unknowns());
    try {
      // Two visits to a level that is not much smaller would cost more than its factor.
      if (coarse.n_unknowns() <= coarsest || coarse.n_unknowns() > 0.8 * a.n_unknowns()) {
        below_ = std::make_unique<Coarsest>(coarse);
      } else {
        below_ =
            std::make_unique<Smoothed<M, M>>(coarse, std::move(next_.motions), next_.xy, coarsest);
      }
    } catch (const NumericalError&) {
      throw indefinite_coarse_matrix();
    }
  }

  void cycle(In r, Out z) override {
    smooth_from_zero(r, z);
    const Graph& sources = next_.sources;
    std::ranges::fill(coarse_r_, 0.0);
    for (Index i = 0; i < a_.n_nodes(); ++i) {
      const Values<B> residual = at<B>(rest_, i);
      for (Offset k = sources.start[i]; k < sources.start[i + 1]; ++k) {
        at<M>(coarse_r_, sources.neighbour[k]).noalias() += next_.weights[k].transpose() * residual;
      }
    }
    below_->solve(coarse_r_, coarse_z_);
    for (Index i = 0; i < a_.n_nodes(); ++i) {
      Values<B> sum = at<B>(z, i);
      for (Offset k = sources.start[i]; k < sources.start[i + 1]; ++k) {
        sum.noalias() += next_.weights[k] * at<M>(coarse_z_, sources.neighbour[k]);
      }
      at<B>(z, i) = sum;
    }
    std::ranges::copy(r, rest_.begin());
    smooth(z);
  }

  void solve(In r, Out z) override {
    const Index n = a_.n_unknowns();
    steps_.resize(n, 4);
    const auto column = [&](int c) { return Out(steps_.col(c).data(), n); };
    Eigen::Map<Eigen::VectorXd> p(z.data(), n);
    auto ap = steps_.col(0);
    auto residual = steps_.col(1);
    auto q = steps_.col(2);
    residual = Eigen::Map<const Eigen::VectorXd>(r.data(), n);
    cycle(r, z);
    multiply(a_, z, column(0));
    const double pap = ap.dot(p);
    if (!(pap > 0)) return;
    const double alpha = residual.dot(p) / pap;
    residual -= alpha * ap;
    cycle(column(1), column(2));
    q -= q.dot(ap) / pap * p;
    multiply(a_, column(2), column(3));
    const double qaq = q.dot(steps_.col(3));
    p = alpha * p + (qaq > 0 ? q.dot(residual) / qaq : 0) * q;
  }

  HierarchySize size() const override {
    HierarchySize size = below_->size();
    ++size.n_levels;
    size.n_numbers += std::ssize(a_.value);
    size.bytes += next_.matrix.bytes() + (sizeof(Block<B>) + sizeof(Offset)) * inverses_.size() +
                  (sizeof(Tile<B, M>) + sizeof(Index)) * next_.weights.size() +
                  sizeof(double) * (rest_.size() + 6 * coarse_r_.size());
    size.workspace_bytes = std::max(size.workspace_bytes, next_.workspace_bytes);
    return size;
  }

 private:
  template <int N>
  using Values = Eigen::Matrix<double, N, 1>;

  template <int N>
  static Eigen::Map<Values<N>> at(Out vector, Index node) {
    return Eigen::Map<Values<N>>(&vector[N * node]);
  }

  // (U x)_i
  std::array<double, B> upper_product(Index i, In x, int direction) const {
    std::array<double, B> sum{};
    for (Offset k = a_.row_start[i] + 1; k < a_.row_start[i + 1]; ++k) {
      prefetch_blocks<B>(&a_.value[B * B * k], direction);
      sum = plus_product(sum, &a_.value[B * B * k], load_node<B>(&x[B * a_.column[k]]));
    }
    return sum;
  }

  // Takes Uᵀ times node i's `values` from rest_.
  void push_down(Index i, std::array<double, B> values) {
    for (double& value : values) value = -value;
    for (Offset k = a_.row_start[i] + 1; k < a_.row_start[i + 1]; ++k) {
      prefetch_blocks<B>(&a_.value[B * B * k], 1);
      double* const target = &rest_[B * a_.column[k]];
      store_node(plus_transposed(load_node<B>(target), &a_.value[B * B * k], values), target);
    }
  }

  // D⁻¹ (rest − sum) at node i.
  std::array<double, B> solved(Index i, std::array<double, B> sum) const {
    for (int c = 0; c < B; ++c) sum[c] = rest_[B * i + c] - sum[c];
    return plus_product({}, inverses_[i].data(), sum);
  }

  // A sweep there and back on A x = rest_, which it spoils.
  void smooth(Out x) {
    for (Index i = 0; i < a_.n_nodes(); ++i) push_down(i, solved(i, upper_product(i, x, 1)));
    for (Index i = a_.n_nodes() - 1; i >= 0; --i) {
      store_node(solved(i, upper_product(i, x, -1)), &x[B * i]);
    }
  }

  // The same from x = 0. It leaves in rest_ the residual, which is Uᵀ times what the way back took
  // from x.
  void smooth_from_zero(In r, Out x) {
    std::ranges::copy(r, rest_.begin());
    for (Index i = 0; i < a_.n_nodes(); ++i) {
      const std::array<double, B> values = solved(i, {});
      store_node(values, &x[B * i]);
      push_down(i, values);
    }
    std::ranges::fill(rest_, 0.0);
    for (Index i = a_.n_nodes() - 1; i >= 0; --i) {
      const std::array<double, B> change = solved(i, upper_product(i, x, -1));
      for (int c = 0; c < B; ++c) x[B * i + c] += change[c];
      push_down(i, change);
    }
  }

  // Two sweeps on A x = 0 fit the motions to the supports.
  void relax(Motions<B, M>& motions) {
    std::vector<double> x(a_.n_unknowns());
    for (int m = 0; m < M; ++m) {
      for (Index i = 0; i < a_.n_nodes(); ++i) at<B>(x, i) = motions[i].col(m);
      for (int sweep = 0; sweep < 2; ++sweep) {
        std::ranges::fill(rest_, 0.0);
        smooth(x);
      }
      for (Index i = 0; i < a_.n_nodes(); ++i) motions[i].col(m) = at<B>(x, i);
    }
  }

  const BlockMatrix& a_;
  std::vector<Block<B>> inverses_;  // of the diagonal blocks
  Coarsening<B, M> next_;
  std::unique_ptr<Level> below_;
  std::vector<double> rest_;
  std::vector<double> coarse_r_;
  std::vector<double> coarse_z_;
  Eigen::MatrixXd steps_;  // the vectors of solve()
};

template <int B, int M>
std::unique_ptr<Level> finest_level(const BlockMatrix& a, In vectors, In xy, Index coarsest) {
  const Eigen::Map<const Eigen::MatrixXd> columns(vectors.data(), a.n_unknowns(), M);
  Motions<B, M> motions(a.n_nodes());
  for (Index i = 0; i < a.n_nodes(); ++i) motions[i] = columns.block<B, M>(B * i, 0);
  return std::make_unique<Smoothed<B, M>>(a, std::move(motions), xy, coarsest);
}

}  // namespace

std::unique_ptr<Level> make_levels(const BlockMatrix& a, In motions, In xy, Index coarsest) {
  if (a.block == 1) return finest_level<1, 1>(a, motions, xy, coarsest);
  const bool six = motions.size() == std::size_t{6} * a.n_unknowns();
  return (six ? finest_level<3, 6> : finest_level<3, 3>)(a, motions, xy, coarsest);
}

}  // namespace perfora
