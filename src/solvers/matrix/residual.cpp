#include "solvers/matrix/residual.hpp"

#include <Eigen/Core>
#include <cmath>

namespace perfora {

Residual true_residual(const BlockMatrix& a, In b, In x) {
  using Vector = Eigen::ArrayXd;
  const Index n = a.n_unknowns();
  const Eigen::Map<const Vector> rhs(b.data(), n);
  const Eigen::Map<const Vector> solution(x.data(), n);
  Vector r(n);
  multiply(a, x, {r.data(), x.size()});
  r = rhs - r;
  if (!r.allFinite()) return {HUGE_VAL, HUGE_VAL, HUGE_VAL};

  const std::vector<double> diagonal = diagonal_of(a);
  Vector scale = Eigen::Map<const Vector>(diagonal.data(), n).abs();
  scale = (scale > 0).select(scale.rsqrt(), 1.0);
  Vector row_sum = Vector::Zero(n);
  for_each_upper_entry(a, [&](Index i, Index j, double value) {
    const double size = std::abs(value) * scale[i] * scale[j];
    row_sum[i] += size;
    if (j != i) row_sum[j] += size;
  });
  a.complete({row_sum.data(), x.size()});

  const auto ratio = [](double top, double bottom) { return bottom > 0 ? top / bottom : top; };
  return {
      ratio(r.matrix().blueNorm(), rhs.matrix().blueNorm()), r.abs().maxCoeff(),
      ratio((r * scale).abs().maxCoeff(), row_sum.maxCoeff() * (solution / scale).abs().maxCoeff() +
                                              (rhs * scale).abs().maxCoeff())};
}

}  // namespace perfora
