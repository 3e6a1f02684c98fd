#include "io/report/words.hpp"

namespace perfora {

std::string quantity(double value, const std::string& unit) {
  const bool is_whole_enough = std::abs(value) >= 1e4 && std::abs(value) < 1e8;
  const std::string number =
      is_whole_enough ? with_commas(std::llround(value)) : fmt::format("{:.5g}", value + 0.0);
  return unit.empty() ? number : number + ' ' + unit;
}

std::string with_unit(std::string_view name, const std::string& unit) {
  return unit.empty() ? std::string(name) : fmt::format("{} ({})", name, unit);
}

double rounded_beside(double value, double scale) {
  constexpr double fifth_digit = 1e-4;
  const double step = fifth_digit * std::pow(10.0, std::floor(std::log10(scale)));
  return std::isnormal(step) ? step * std::round(value / step) : value;
}

std::optional<Index> sole_opening(const Parts& parts, const std::string& name) {
  std::optional<Index> found;
  for (const EdgeLabel& label : parts.labels) {
    if (label.opening < 0 || std::ranges::count(label.names, name) == 0) continue;
    if (found && *found != label.opening) return std::nullopt;
    found = label.opening;
  }
  return found;
}

std::string hole_words(const Parts& parts, Index opening) {
  const std::string& own = parts.openings[opening].name;
  if (!own.starts_with("holes.")) return own;
  Names others;
  for (const std::string& name : parts.hole_names) {
    // A mesh file's group answers to its number too.
    if (name != "holes" && !parse_number(name) && sole_opening(parts, name) == opening)
      others.push_back(name);
  }
  return others.empty() ? own : fmt::format("{} ({})", own, list_of(others));
}

// A plate that moves freely has stresses of rounding alone. They are specks beside those that its
// motion would cause if it were held, and likewise for a field that the loads leave at rest.
Scales::Scales(const Model& model, const StaticResult& result, double span) {
  constexpr double least_share = 1e-3;
  constexpr double share_of_loads = 0.01;  // two digits more: a small reaction may matter
  const double slide = result.in_plane_displacement.value;
  const double lift = result.deflection.value;
  const double strain = (slide + lift * model.thickness / span) / span;
  stress = std::max(result.von_mises.value, least_share * model.material.young * strain);
  displacement = {std::max(slide, least_share * lift), std::max(lift, least_share * slide)};
  force = share_of_loads * result.load_size;
}

}  // namespace perfora
