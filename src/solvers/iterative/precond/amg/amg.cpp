// Algebraic multigrid by aggregation. It needs the motions that cost least energy. A plate brings
// its rigid ones. For a bare matrix a constant in each unknown is tried, and if that converges
// slowly, as it does in bending, six motions are learnt from the errors that the cycle leaves.
#include <random>

#include "core/machine.hpp"
#include "solvers/iterative/iterative_solver.hpp"
#include "solvers/iterative/precond/amg/levels.hpp"
#include "solvers/matrix/dense_eigen.hpp"
#include "solvers/ordering/ordering.hpp"

namespace perfora {
namespace {

constexpr int n_learnt = 6;

In numbers_of(const Dense& x) { return {x.data(), static_cast<std::size_t>(x.size())}; }

Dense constant_motions(const BlockMatrix& a) {
  return Dense::Identity(a.block, a.block).replicate(a.n_nodes(), 1);
}

Dense random_columns(Index n_rows, Index n_columns) {
  std::mt19937 random(1);
  Dense x(n_rows, n_columns);
  for (double& entry : x.reshaped()) entry = static_cast<double>(random()) / 0x1p31 - 1;
  return x;
}

// The lowest Ritz vectors of (A, D) in the span of `basis`, where root² is the diagonal D.
Dense lowest_motions(const BlockMatrix& a, const Eigen::VectorXd& root, Dense basis) {
  basis = root.asDiagonal() * basis;
  for (auto column : basis.colwise()) column.normalize();
  const EigenPairs gram = symmetric_eigen(inner_products(basis, basis));
  const Eigen::Index n_kept = (gram.values.array() > 1e-12).count();
  const Dense mix = gram.vectors.rightCols(n_kept) *
                    gram.values.tail(n_kept).cwiseSqrt().cwiseInverse().asDiagonal();
  basis = root.cwiseInverse().asDiagonal() * combine(basis, mix);
  const EigenPairs ritz = symmetric_eigen(inner_products(basis, multiply_columns(a, basis)));
  Dense lowest = Dense::Zero(n_kept, n_learnt);
  const Eigen::Index n_found = std::min<Eigen::Index>(n_kept, n_learnt);
  lowest.leftCols(n_found) = ritz.vectors.leftCols(n_found);
  return combine(basis, lowest);
}

class Amg final : public Preconditioner {
 public:
  Amg(const BlockMatrix& a, const Hints& hints, const Options& options)
      : a_(a), xy_(hints.xy), coarsest_(*options.count("coarsest")) {
    // Measured on plates: the matrix, CG's vectors, and the levels while they are being made.
    require_memory("cg+amg", 4 * a.bytes(), hints.memory_limit);
    if (hints.rigid_modes.size() == std::size_t{1} * a.block * a.n_unknowns()) {
      build(hints.rigid_modes, "rigid");
      return;
    }
    build(numbers_of(constant_motions(a)), "constant");
    // Where the room to learn is lacking, slow is better than not at all.
    if (a.block == 1 || 12 * a.bytes() > hints.memory_limit) return;
    const std::vector<double> diagonal = diagonal_of(a);
    const Eigen::VectorXd root = Eigen::VectorXd::Map(diagonal.data(), a.n_unknowns()).cwiseSqrt();
    if (converges_slowly(root)) learn_motions(root);
  }

  void apply(In r, Out z) override { levels_->cycle(r, z); }
  bool varies() const override { return true; }

  Costs costs() const override {
    const HierarchySize size = levels_->size();
    return {size.bytes + size.workspace_bytes,
            {{"levels", Offset{size.n_levels}},
             {"operator_complexity", 1.0 * size.n_numbers / a_.value.size()},
             {"motions", motions_}}};
  }

 private:
  void build(In motions, std::string kind) {
    levels_.reset();
    levels_ = make_levels(a_, motions, xy_, coarsest_);
    motions_ = std::move(kind);
  }

  bool converges_slowly(const Eigen::VectorXd& root) {
    const Dense load = (root.asDiagonal() * random_columns(a_.n_unknowns(), 1)).normalized();
    const Stopping trial{.tolerance = 1e-4, .max_iterations = 16};
    const Pass pass = conjugate_gradients(a_, this, numbers_of(load), trial);
    return !pass.breakdown_row && pass.residuals.back() > trial.tolerance;
  }

  void learn_motions(const Eigen::VectorXd& root) {
    constexpr int n_rebuilds = 2;
    constexpr int n_steps = 3;
    const std::size_t n = a_.n_unknowns();
    Dense x = root.cwiseInverse().asDiagonal() * random_columns(a_.n_unknowns(), n_learnt);
    for (int step = 1; step <= n_rebuilds * n_steps; ++step) {
      const Dense forces = multiply_columns(a_, x);
      x.conservativeResize(Eigen::NoChange, 2 * n_learnt);
      for (int m = 0; m < n_learnt; ++m) {
        apply({forces.col(m).data(), n}, {x.col(n_learnt + m).data(), n});
      }
      x = lowest_motions(a_, root, std::move(x));
      if (step % n_steps == 0) build(numbers_of(x), "learnt");
    }
  }

  const BlockMatrix& a_;
  In xy_;
  Index coarsest_;
  std::unique_ptr<Level> levels_;
  std::string motions_;
};

}  // namespace

PreconditionerEntry amg_entry() {
  return {"amg",
          "algebraic multigrid; a few dozen iterations on a plate of any size",
          {{"coarsest", OptionSpec::Kind::count, "1500",
            "a coarse level of at most so many unknowns is factored"},
           ordering_option("natural")},  // which spares a copy of the matrix
          [](const BlockMatrix& a, const Hints& hints, const Options& options) {
            return std::make_unique<Amg>(a, hints, options);
          }};
}

}  // namespace perfora
