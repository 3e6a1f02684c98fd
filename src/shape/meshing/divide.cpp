#include "shape/meshing/divide.hpp"

namespace perfora {

std::vector<double> divide(const Curve& curve, const std::function<double(double)>& size_at) {
  const auto density = [&](double s) { return norm(curve.velocity(s)) / size_at(s); };
  std::vector<double> stops{0};
  std::vector<double> counts{0};  // of elements up to each stop
  const auto integrate = [&](const auto& self, double s0, double d0, double s1, double d1) -> void {
    const double count = (s1 - s0) * (d0 + d1) / 2;
    if (s1 - s0 > 0.3 || count > 4.3 || (count > 0.53 && std::abs(d1 / d0 - 1) > 0.11)) {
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

  const int n_steps = 2 * std::max(1, static_cast<int>(std::ceil(counts.back() / 2 - 0.137)));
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
