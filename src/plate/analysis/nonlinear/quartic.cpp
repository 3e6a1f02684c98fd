#include "plate/analysis/nonlinear/quartic.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace perfora {
namespace {

// Those of a + b x + c x² that are positive, ascending.
std::vector<double> positive_roots(double a, double b, double c) {
  const double discriminant = b * b - 4 * a * c;
  if (discriminant < 0) return {};
  const double half_sum = -(b + std::copysign(std::sqrt(discriminant), b)) / 2;
  std::vector<double> roots = {half_sum / c, a / half_sum};
  std::erase_if(roots, [](double root) { return !std::isfinite(root) || root <= 0; });
  std::ranges::sort(roots);
  return roots;
}

}  // namespace

// Between its turning points the slope is monotonic, so each stretch holds one root at most.
std::optional<double> Quartic::nearest_minimum() const {
  constexpr double farthest = 1e100;
  double low = 0;
  std::optional<double> high;
  for (const double turn : positive_roots(slope[1], 2 * slope[2], 3 * slope[3])) {
    if (slope_at(turn) > 0) {
      high = turn;
      break;
    }
    low = turn;
  }
  if (!high) {
    high = std::max(2 * low, 1.0);
    while (!(slope_at(*high) > 0) && *high < farthest) *high *= 2;
    if (*high >= farthest) return std::nullopt;
  }
  while (true) {
    const double middle = (low + *high) / 2;
    if (middle == low || middle == *high) return middle;
    (slope_at(middle) > 0 ? *high : low) = middle;
  }
}

bool Quartic::falls_before_one() const {
  const std::vector<double> roots = positive_roots(slope[1], slope[2], slope[3]);
  return !roots.empty() && roots.front() < 1;
}

}  // namespace perfora
