#include "solvers/eigenvalues/pencil.hpp"

#include <cmath>

namespace perfora {
namespace {

using Array = Eigen::ArrayXd;

// Nine roundings of every entry, all the same way.
constexpr double entry_rounding = 2e-15;

Array diagonal_sizes(const BlockMatrix& a) {
  return Eigen::Map<const Array>(diagonal_of(a).data(), a.n_unknowns()).abs();
}

// The row sums of |A| scaled by the diagonal d, and scaled back.
Array row_sizes(const BlockMatrix& a, const Array& d) {
  const Array scale = d.rsqrt();
  Array sum = Array::Zero(d.size());
  for_each_upper_entry(a, [&](Index i, Index j, double value) {
    const double size = std::abs(value) * scale[i] * scale[j];
    sum[i] += size;
    if (j != i) sum[j] += size;
  });
  return sum * d;
}

// The harmonic mean of k/m, which the soft and heavy rows decide.
double typical_ratio(const Array& k, const Array& m) {
  const auto counted = k > 0 && m > 0;
  if (!counted.any()) return 1;
  return static_cast<double>(counted.count()) / counted.select(m / k, 0.0).sum();
}

}  // namespace

Pencil::Pencil(const BlockMatrix& stiffness, const BlockMatrix& mass, bool is_buckling)
    : k(stiffness), m(mass), buckling(is_buckling) {
  const Array k_diagonal = diagonal_sizes(k);
  const Array m_diagonal = diagonal_sizes(m);
  scale_ = typical_ratio(k_diagonal, m_diagonal);
  const Array d =
      (k_diagonal > 0).select(k_diagonal, (m_diagonal > 0).select(scale_ * m_diagonal, 1.0));
  k_size_ = row_sizes(k, d).max(d);
  m_size_ = row_sizes(m, d);
  if (buckling) scale_ = typical_ratio(k_size_, m_size_);  // the diagonal of M may be all zeros
  random_size_ = buckling ? Array(d.rsqrt()) : (m_diagonal > 0).select(m_diagonal.rsqrt(), 0.0);
  // Growth in a row without mass does no harm until it nears overflow.
  length_weight_ = (m_diagonal > 0).select(m_diagonal, 1e-40 / scale_ * d);
}

ModeQuality Pencil::quality(double value, Column x, Column kx, Column residual) const {
  const auto size = k_size_ + std::abs(value) * m_size_;
  const double energy = (size * x.array().square()).sum();
  const double error = std::sqrt((residual.array().square() / size).sum());
  const double force = std::sqrt((kx.array().square() / size).sum());
  return {value, entry_rounding * energy, force > 0 ? error / force : HUGE_VAL,
          error / std::sqrt(energy)};
}

bool Pencil::has_mass(Column x, Column mx) const {
  return x.dot(mx) > 100 * entry_rounding * (m_size_ * x.array().square()).sum();
}

bool Pencil::overgrown(DenseIn x) const {
  if (buckling) return false;
  for (const auto column : x.colwise()) {
    if (!((length_weight_ * column.array().square()).sum() < 1e10)) return true;
  }
  return false;
}

Dense Pencil::random_vectors(Eigen::Index count) {
  Dense x(size(), count);
  for (auto column : x.colwise()) {
    for (Index row = 0; row < size(); ++row) {
      const auto whole = static_cast<double>(static_cast<std::int64_t>(random_()));  // ±2⁶³
      column[row] = 0x1p-63 * whole * random_size_[row];
    }
  }
  return x;
}

}  // namespace perfora
