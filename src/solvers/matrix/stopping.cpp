#include "solvers/matrix/stopping.hpp"

#include <Eigen/Core>
#include <algorithm>

namespace perfora {

double Stopping::norm(In r) const {
  const Eigen::Map<const Eigen::VectorXd> vector(r.data(), count_of(r));
  if (by_largest) return vector.cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
  const double plain = vector.norm();
  return plain > 1e-140 && plain < 1e140 ? plain : vector.blueNorm();  // squares may overflow
}

std::vector<OptionSpec> stopping_options() {
  using Kind = OptionSpec::Kind;
  return {{"tolerance", Kind::number, "1e-8", "the residual at which to stop"},
          {.name = "norm",
           .kind = Kind::choice,
           .default_value = "relative",
           .help = "|b - Kx| / |b|, or the largest entry of b - Kx",
           .choices = {"relative", "max"}},
          {"max_iterations", Kind::count, "auto", "auto: ten an unknown, and at least 10,000"}};
}

Stopping stopping_of(const Options& options, Index n_unknowns) {
  const auto generous = static_cast<Index>(std::clamp(10.0 * n_unknowns, 1e4, 2e9));
  return {options.number("tolerance").value(), options.text("norm") == "max",
          options.count("max_iterations").value_or(generous)};
}

Index largest_row(In v) {
  const auto size = [](double entry) { return std::abs(entry); };
  return static_cast<Index>(std::ranges::max_element(v, {}, size) - v.begin());
}

}  // namespace perfora
