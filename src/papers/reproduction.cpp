#include "papers/reproduction.hpp"

#include <algorithm>
#include <cmath>

namespace perfora {
namespace {

// What the last digit is worth: 0.001 in "13.710", 100 in "2.5e3".
double last_digit(std::string_view number) {
  const std::vector<std::string_view> parts = split(number, 'e');
  const std::size_t point = parts[0].find('.');
  const std::size_t n_decimals = point == std::string_view::npos ? 0 : parts[0].size() - point - 1;
  const double exponent = parts.size() > 1 ? parse_number(parts[1]).value() : 0;
  return std::pow(10.0, exponent - static_cast<double>(n_decimals));
}

}  // namespace

std::string_view PaperValue::verdict() const {
  if (printed.text.empty()) return {};
  if (!printed.tolerance) return "stand-in";
  const double miss = std::abs(computed - printed.value().value());
  if (miss <= last_digit(printed.text) / 2) return "exact";
  return miss <= *printed.tolerance * std::abs(*printed.value()) ? "close" : "differs";
}

bool Conclusion::holds() const {
  return !values.empty() &&
         std::ranges::all_of(values, [&](double value) { return value >= low && value <= high; });
}

}  // namespace perfora
