// Eigen's simplicial L D Lᵀ: one thread, no pivoting, no supernodes.
#include <Eigen/SparseCholesky>
#include <cmath>

#include "core/machine.hpp"
#include "solvers/direct/catalog.hpp"
#include "solvers/ordering/ordering.hpp"

namespace perfora {
namespace {

using Sparse = Eigen::SparseMatrix<double, Eigen::ColMajor, Eigen::Index>;

struct Ldlt : Eigen::SimplicialLDLT<Sparse, Eigen::Upper, Eigen::NaturalOrdering<Eigen::Index>> {
  // Known after the analysis, when the factor's memory is reserved but not yet touched.
  Offset n_entries() const { return m_matrix.nonZeros() + m_matrix.rows(); }
};

class EigenLdlt final : public Factorization {
 public:
  EigenLdlt(const BlockMatrix& a, const Hints& hints, const Options& options)
      : order_(order_of_unknowns(order_nodes(options.text("ordering"), a, hints.xy), a.block)),
        indefinite_(hints.indefinite) {
    const Sparse upper = ordered_upper(a);
    ldlt_.analyzePattern(upper);
    require_memory("eigen-ldlt's factor", factor_bytes(), hints.memory_limit);
    factor(upper);
  }

  void refactor(const BlockMatrix& same_pattern) override { factor(ordered_upper(same_pattern)); }

  SolveReport solve(In b, Out x, int n_rhs) override {
    const Index n = count_of(order_);
    Eigen::VectorXd ordered(n);
    for (Offset first = 0; first < Offset{n} * n_rhs; first += n) {
      for (Index k = 0; k < n; ++k) ordered[k] = b[first + order_[k]];
      ordered = ldlt_.solve(ordered).eval();
      for (Index k = 0; k < n; ++k) x[first + order_[k]] = ordered[k];
    }
    return {};
  }

  Costs costs() const override {
    return {factor_bytes(), {{factor_entries_key, ldlt_.n_entries()}}};
  }

  std::optional<Index> n_negative_pivots() const override { return n_negative_; }

 private:
  std::size_t factor_bytes() const {
    return ldlt_.n_entries() * (sizeof(double) + sizeof(Eigen::Index));
  }

  Sparse ordered_upper(const BlockMatrix& a) const {
    std::vector<Index> position(order_.size());
    for (Index k = 0; k < count_of(order_); ++k) position[order_[k]] = k;
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(a.value.size());
    for_each_upper_entry(a, [&](Index i, Index j, double value) {
      entries.emplace_back(std::min(position[i], position[j]), std::max(position[i], position[j]),
                           value);
    });
    Sparse upper(a.n_unknowns(), a.n_unknowns());
    upper.setFromTriplets(entries.begin(), entries.end());
    return upper;
  }

  void factor(const Sparse& upper) {
    ldlt_.factorize(upper);
    // Eigen stops at a zero pivot, so the pivots after it are never read.
    const Eigen::VectorXd pivots = ldlt_.vectorD();
    n_negative_ = 0;
    for (Index k = 0; k < count_of(order_); ++k) {
      const bool usable =
          std::isfinite(pivots[k]) && (indefinite_ ? pivots[k] != 0 : pivots[k] > 0);
      if (!usable) throw bad_pivot(order_[k]);
      if (pivots[k] < 0) ++n_negative_;
    }
  }

  Order order_;
  bool indefinite_;
  Ldlt ldlt_;
  Index n_negative_ = 0;
};

}  // namespace

FactorizationEntry eigen_ldlt_entry() {
  return {"eigen-ldlt",
          "Eigen's simplicial LDLT factorization",
          {ordering_option("metis")},
          [](const BlockMatrix& a, const Hints& hints, const Options& options) {
            return std::make_unique<EigenLdlt>(a, hints, options);
          }};
}

}  // namespace perfora
