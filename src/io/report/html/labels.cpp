#include "io/report/html/labels.hpp"

#include <fmt/core.h>

#include "io/report/html/page.hpp"

namespace perfora {
namespace {

constexpr std::size_t most_label_bytes = 40;  // a longer name would cover much of the drawing

}  // namespace

Point Labels::half_size(std::string_view name) {
  constexpr Point half_letter{4.6, 8};  // of bold type, 14 pixels high
  constexpr double halo = 2;
  const auto n_letters = static_cast<double>(std::min(name.size(), most_label_bytes));
  return {half_letter.x * n_letters + halo, half_letter.y};
}

void Labels::add(std::string_view name, std::string_view colour, Point at, Point step) {
  constexpr double baseline = 5;  // below the middle of the letters
  const Point half = half_size(name);
  const auto is_hit = [&](const Box& other) { return other.meets({at - half, at + half}); };
  while (std::ranges::any_of(taken_, is_hit)) at += step;
  taken_.push_back({at - half, at + half});
  svg_ +=
      fmt::format(R"(<text x="{:.1f}" y="{:.1f}" fill="{}" stroke="#fff" stroke-width="4" )"
                  R"(paint-order="stroke" font-weight="bold">{}</text>)",
                  at.x, at.y + baseline, colour, escape_markup(shortened(name, most_label_bytes)));
}

}  // namespace perfora
