#include "io/report/html/scale.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/types.hpp"

namespace perfora {
namespace {

// The least of 1, 2, 5, 10, 20, … times a power of ten that is at least `step`.
double round_step(double step) {
  const double power = std::pow(10.0, std::floor(std::log10(step)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * power >= step) return factor * power;
  }
  return 10 * power;
}

}  // namespace

Scale::Scale(const Axis& axis, In values, double first_pixel, double last_pixel)
    : logarithmic_(axis.logarithmic),
      first_pixel_(first_pixel),
      last_pixel_(last_pixel),
      low_(HUGE_VAL),
      high_(-HUGE_VAL) {
  if (!axis.categories.empty()) {
    low_ = -0.5;
    high_ = count_of(axis.categories) - 0.5;
    for (const std::string& name : axis.categories) {
      ticks_.push_back({pixel_at(count_of(ticks_)), name});
    }
    return;
  }
  for (const double value : values) {
    if (!shows(value)) continue;
    low_ = std::min(low_, place(value));
    high_ = std::max(high_, place(value));
  }
  if (low_ > high_) low_ = high_ = 0;
  if (high_ - low_ <= 1e-9 * std::abs(high_)) {
    const double margin = logarithmic_ || high_ == 0 ? 1 : std::abs(high_) / 10;
    low_ -= margin;
    high_ += margin;
  }
  round_outward();
}

void Scale::round_outward() {
  constexpr int most_steps = 7;
  const double step = std::max(round_step((high_ - low_) / most_steps), logarithmic_ ? 1.0 : 0.0);
  const double first = std::floor(low_ / step + 1e-9);
  const double last = std::max(first + 1, std::ceil(high_ / step - 1e-9));
  low_ = first * step;
  high_ = last * step;
  const double size = std::max(std::abs(low_), std::abs(high_));
  const int digits = size < 1e6 ? 11 : 2 + static_cast<int>(std::log10(size / step));
  for (int k = 0; k <= last - first; ++k) {
    const double at = (first + k) * step;
    ticks_.push_back({pixel_at(at), !logarithmic_ ? fmt::format("{:.{}g}", at, digits)
                                    : size > 4    ? fmt::format("1e{:.0f}", at)
                                                  : fmt::format("{:g}", std::pow(10.0, at))});
  }
}

bool Scale::shows(double value) const { return std::abs(place(value)) < 1e300; }

double Scale::place(double value) const { return logarithmic_ ? std::log10(value) : value; }

double Scale::pixel(double value) const { return pixel_at(place(value)); }

double Scale::pixel_at(double place) const {
  return first_pixel_ + (last_pixel_ - first_pixel_) * (place - low_) / (high_ - low_);
}

}  // namespace perfora
