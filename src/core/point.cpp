#include "core/point.hpp"

#include <fmt/core.h>

namespace perfora {

std::string to_string(Point p) {
  // Rounding leaves specks such as 1e-15 where a coordinate should be zero.
  const auto clean = [&](double value) { return std::abs(value) > 1e-9 * norm(p) ? value : 0.0; };
  return fmt::format("({:.6g}, {:.6g})", clean(p.x), clean(p.y));
}

}  // namespace perfora
