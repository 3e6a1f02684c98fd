#include "shape/meshing/divide.hpp"

namespace perfora {
namespace {

// None of these is a round number, on purpose. Round dimensions give round counts, and at a tie
// rounding would decide: two shifted copies of a curve would be divided differently, and their
// tiles could not share a mesh.
constexpr double longest_step = 0.3;     // of the curve's parameter, so four steps at least
constexpr double most_in_a_step = 4.3;   // elements
constexpr double few_in_a_step = 0.53;   // elements; so short a step is never halved
constexpr double most_variation = 0.11;  // of the size within a step
constexpr double pair_forgiven = 0.137;  // the part of a pair of elements that is rounded down

}  // namespace

std::vector<double> divide(const Curve& curve, const std::function<double(double)>& size_at) {
  const auto density = [&](double s) { return norm(curve.velocity(s)) / size_at(s); };
  std::vector<double> stops{0};
  std::vector<double> counts{0};  // of elements up to each stop
  const auto integrate = [&](const auto& self, double s0, double d0, double s1, double d1) -> void {
    const double count = (s1 - s0) * (d0 + d1) / 2;
    const bool is_uneven = count > few_in_a_step && std::abs(d1 / d0 - 1) > most_variation;
    if (s1 - s0 > longest_step || count > most_in_a_step || is_uneven) {
      const double middle = (s0 + s1) / 2;
      const double d = density(middle);
      self(self, s0, d0, middle, d);
      self(self, middle, d, s1, d1);
    } else {
      stops.push_back(s1);
      counts.push_back(counts.back() + count);
    }
  };
  integrate(integrate, 0, density(0), 1, density(1));

  const int n_steps =
      2 * std::max(1, static_cast<int>(std::ceil(counts.back() / 2 - pair_forgiven)));
  std::vector<double> parameters{0};
  std::size_t k = 1;
  for (int step = 1; step < n_steps; ++step) {
    const double count = counts.back() * step / n_steps;
    while (counts[k] < count) ++k;
    parameters.push_back(
        std::lerp(stops[k - 1], stops[k], (count - counts[k - 1]) / (counts[k] - counts[k - 1])));
  }
  parameters.push_back(1);
  return parameters;
}

}  // namespace perfora
