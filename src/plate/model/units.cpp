#include "plate/model/units.hpp"

#include <algorithm>
#include <cmath>

#include "core/options.hpp"
#include "core/point.hpp"

namespace perfora {
namespace {

// Exact, by the international yard and pound.
constexpr double inch = 0.0254;
constexpr double pound = 0.45359237;
constexpr double gravity = 9.80665;
constexpr double pound_force = pound * gravity;
constexpr double psi = pound_force / (inch * inch);

struct Unit {
  std::string name;
  double in_si = 1;
  Dimension of;
};

// Of names that differ only in case, the likelier comes first.
const std::vector<Unit>& known_units() {
  using namespace dimension;
  constexpr Dimension mass{1, -1, 2};
  static const std::vector<Unit> units = {
      {"mm", 1e-3, length},        {"m", 1, length},
      {"cm", 1e-2, length},        {"um", 1e-6, length},
      {"km", 1e3, length},         {"in", inch, length},
      {"ft", 12 * inch, length},   {"N", 1, force},
      {"kN", 1e3, force},          {"MN", 1e6, force},
      {"lbf", pound_force, force}, {"kip", 1e3 * pound_force, force},
      {"Pa", 1, stress},           {"kPa", 1e3, stress},
      {"MPa", 1e6, stress},        {"GPa", 1e9, stress},
      {"bar", 1e5, stress},        {"psi", psi, stress},
      {"ksi", 1e3 * psi, stress},  {"kg", 1, mass},
      {"g", 1e-3, mass},           {"t", 1e3, mass},
      {"lb", pound, mass},         {"s", 1, {0, 0, 1}},
      {"K", 1, temperature},       {"degC", 1, temperature},
      {"C", 1, temperature},       {"degF", 5.0 / 9, temperature},
      {"F", 5.0 / 9, temperature}, {"Hz", 1, frequency},
      {"kHz", 1e3, frequency},     {"mbar", 100, stress},
      {"atm", 101325, stress},     {"psf", psi / 144, stress},
      {"Msi", 1e6 * psi, stress},  {"kgf", gravity, force},
      {"tonne", 1e3, mass},        {"lbm", pound, mass},
      {"inch", inch, length},      {"Nm", 1, moment},
      {"Nmm", 1e-3, moment},       {"kNm", 1e3, moment},
      {"nm", 1e-9, length},        {"mN", 1e-3, force},
      {"mPa", 1e-3, stress},       {"Mg", 1e3, mass},
      {"mg", 1e-6, mass},          {"rad", 1, none}};
  return units;
}

std::string in_plain_letters(std::string_view typed) {
  std::string text(typed);
  for (const auto& [typeset, plain] : {std::pair{"²", "2"},
                                       {"³", "3"},
                                       {"µ", "u"},
                                       {"μ", "u"},
                                       {"·", "*"},
                                       {"°", "deg"},
                                       {"\u00A0", " "},
                                       {"\u202F", " "},
                                       {"\u2212", "-"},
                                       {"**", "^"}}) {
    for (std::size_t at = 0; (at = text.find(typeset)) != std::string::npos;) {
      text.replace(at, std::string_view(typeset).size(), plain);
    }
  }
  return text;
}

// Takes one unit with its power, such as "mm^2", off the front of `rest`.
std::pair<Unit, int> take_unit(std::string_view& rest) {
  const std::string_view name = rest.substr(0, rest.find_first_of("^-0123456789 */."));
  rest.remove_prefix(name.size());
  const auto exact = std::ranges::find(known_units(), name, &Unit::name);
  const Unit& unit =
      exact != known_units().end() ? *exact : find_named(known_units(), name, "unit");
  if (rest.starts_with('^')) rest.remove_prefix(1);
  const std::string_view digits =
      rest.substr(0, rest.find_first_not_of("0123456789", rest.starts_with('-') ? 1 : 0));
  rest.remove_prefix(digits.size());
  return {unit, static_cast<int>(std::clamp(parse_number(digits).value_or(1), -9.0, 9.0))};
}

std::string describe(Dimension d) {
  std::string example;
  for (const auto& [name, power] :
       {std::pair{"N", d.force}, {"mm", d.length}, {"s", d.time}, {"K", d.temperature}}) {
    if (power == 0) continue;
    example += fmt::format("{}{}{}",
                           power < 0         ? "/"
                           : example.empty() ? ""
                                             : "*",
                           name, std::abs(power) == 1 ? "" : fmt::format("^{}", std::abs(power)));
  }
  if (d == dimension::stress || d == dimension::density)
    example = d == dimension::stress ? "MPa" : "kg/m^3";
  return example.empty() ? "a plain number" : "a unit like " + example;
}

}  // namespace

double UnitSystem::from_si(double value, Dimension of) const {
  return value / (std::pow(newtons, of.force) * std::pow(metres, of.length) *
                  std::pow(kelvins, of.temperature));
}

const std::vector<UnitSystem>& unit_systems() {
  static const std::vector<UnitSystem> systems = {
      {"N-mm", 1, 1e-3, 1, "N", "mm", "MPa", "t"},
      {"SI", 1, 1, 1, "N", "m", "Pa", "kg"},
      {"kN-m", 1e3, 1, 1, "kN", "m", "kPa", "t"},
      {"lbf-in", pound_force, inch, 5.0 / 9, "lbf", "in", "psi", "lbf s^2/in"}};
  return systems;
}

double parse_quantity(std::string_view text, Dimension expected, const UnitSystem& system) {
  const std::string plain = in_plain_letters(trim(text));
  std::size_t n_digits = std::min(plain.size(), plain.find_first_not_of("+-.0123456789eE"));
  while (n_digits > 0 && !parse_number(plain.substr(0, n_digits))) --n_digits;
  std::string_view rest = trim(std::string_view(plain).substr(n_digits));
  if (rest.starts_with("1/")) rest.remove_prefix(1);
  if (n_digits == 0 || rest.find_first_of(",.0123456789") == 0) {
    throw InputError(
        "\"{}\" is not a number, nor a number with a unit. Write it like \"2.5 mm\", with a "
        "decimal point and no grouping.",
        text);
  }
  double value = *parse_number(plain.substr(0, n_digits));
  Dimension of;
  for (int sign = 1; !rest.empty();) {
    if (rest.find_first_of(" */.-") == 0) {
      if (rest.front() == '/') sign = -1;
      rest.remove_prefix(1);
      continue;
    }
    auto [unit, power] = take_unit(rest);
    power *= sign;
    value *= std::pow(unit.in_si, power);
    of = {of.force + power * unit.of.force, of.length + power * unit.of.length,
          of.time + power * unit.of.time, of.temperature + power * unit.of.temperature};
  }
  if (of != expected)
    throw InputError("\"{}\" is the wrong kind of quantity. This needs {}.", text,
                     describe(expected));
  return system.from_si(value, of);
}

}  // namespace perfora
