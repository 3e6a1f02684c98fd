#include "core/point.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace perfora {

std::string to_string(Point p) {
  // Both coordinates end at the sixth digit of the larger, so that a speck beside it reads as 0.
  // Whole units always show, since a drawing may lie far from its origin.
  constexpr double sixth_digit = 1e-5;
  const double larger = std::max(std::abs(p.x), std::abs(p.y));
  const double step = std::min(sixth_digit * std::pow(10.0, std::floor(std::log10(larger))), 1.0);
  const auto tidy = [&](double at) {
    return (std::isnormal(step) ? step * std::round(at / step) : at) + 0.0;  // never -0
  };
  return fmt::format("({:.12g}, {:.12g})", tidy(p.x), tidy(p.y));
}

}  // namespace perfora
