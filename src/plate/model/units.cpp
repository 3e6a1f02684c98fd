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
// The pressure of a metre of each, at their conventional densities.
constexpr double water_column = 1000 * gravity;
constexpr double mercury_column = 13595.1 * gravity;

constexpr Dimension spin{0, 0, -1, 0, 1};

struct Unit {
  std::string name;
  double in_si = 1;
  Dimension of;
};

// In both lists, of names that differ only in case, the likelier comes first.
// A gauge pressure is what loads a plate, so absolute ones (bara, psia) are left out.
std::vector<Unit> pressure_units() {
  using dimension::stress;
  return {{"Pa", 1, stress},
          {"kPa", 1e3, stress},
          {"MPa", 1e6, stress},
          {"GPa", 1e9, stress},
          {"bar", 1e5, stress},
          {"psi", psi, stress},
          {"ksi", 1e3 * psi, stress},
          {"mbar", 100, stress},
          {"atm", 101325, stress},
          {"psf", psi / 144, stress},
          {"Msi", 1e6 * psi, stress},
          {"mPa", 1e-3, stress},
          {"hPa", 100, stress},
          {"ksf", 1e3 * psi / 144, stress},
          {"torr", 101325.0 / 760, stress},
          {"barg", 1e5, stress},
          {"mbarg", 100, stress},
          {"psig", psi, stress},
          {"kPag", 1e3, stress},
          {"MPag", 1e6, stress},
          {"mmWC", 1e-3 * water_column, stress},
          {"cmWC", 1e-2 * water_column, stress},
          {"mWC", water_column, stress},
          {"inWC", inch * water_column, stress},
          {"ftWC", 12 * inch * water_column, stress},
          {"mmHg", 1e-3 * mercury_column, stress},
          {"inHg", inch * mercury_column, stress}};
}

std::vector<Unit> other_units() {
  using namespace dimension;
  constexpr Dimension mass{1, -1, 2};
  return {{"mm", 1e-3, length},
          {"m", 1, length},
          {"cm", 1e-2, length},
          {"um", 1e-6, length},
          {"km", 1e3, length},
          {"in", inch, length},
          {"ft", 12 * inch, length},
          {"N", 1, force},
          {"kN", 1e3, force},
          {"MN", 1e6, force},
          {"lbf", pound_force, force},
          {"kip", 1e3 * pound_force, force},
          {"kg", 1, mass},
          {"g", 1e-3, mass},
          {"t", 1e3, mass},
          {"lb", pound, mass},
          {"s", 1, {0, 0, 1}},
          {"K", 1, temperature},
          {"degC", 1, temperature},
          {"C", 1, temperature},
          {"degF", 5.0 / 9, temperature},
          {"F", 5.0 / 9, temperature},
          {"Hz", 1, frequency},
          {"kHz", 1e3, frequency},
          {"kgf", gravity, force},
          {"tonne", 1e3, mass},
          {"lbm", pound, mass},
          {"inch", inch, length},
          {"Nm", 1, moment},
          {"Nmm", 1e-3, moment},
          {"kNm", 1e3, moment},
          {"nm", 1e-9, length},
          {"mN", 1e-3, force},
          {"Mg", 1e3, mass},
          {"mg", 1e-6, mass},
          {"rad", 1, rotation},
          {"mrad", 1e-3, rotation},
          {"deg", degree, rotation},
          {"rev", 2 * pi, rotation},
          {"rpm", 2 * pi / 60, spin},
          {"min", 60, {0, 0, 1}},
          {"sec", 1, {0, 0, 1}},
          {"daN", 10, force},
          {"tf", 1e3 * gravity, force},
          {"degK", 1, temperature}};
}

const std::vector<Unit>& known_units() {
  static const std::vector<Unit> units = [] {
    std::vector<Unit> all = other_units();
    std::ranges::move(pressure_units(), std::back_inserter(all));
    return all;
  }();
  return units;
}

std::string in_plain_letters(std::string_view typed) {
  std::string text(typed);
  for (const auto& [typeset, plain] :
       {std::pair{"²", "2"}, {"³", "3"},        {"µ", "u"},        {"μ", "u"},        {"·", "*"},
        {"°", "deg"},        {"\u00A0", " "},   {"\u202F", " "},   {"\u2212", "-"},   {"**", "^"},
        {"\"", " in"},       {"″", " in"},      {"'", " ft"},      {"′", " ft"},      {"½", " 1/2"},
        {"¼", " 1/4"},       {"¾", " 3/4"},     {"⅛", " 1/8"},     {"⅜", " 3/8"},     {"⅝", " 5/8"},
        {"⅞", " 7/8"},       {"deg C", "degC"}, {"deg F", "degF"}, {"deg K", "degK"}, {" (g)", "g"},
        {"(g)", "g"},        {"₂", "2"},        {"H2O", "WC"},     {"h2o", "WC"},     {" WC", "WC"},
        {" Hg", "Hg"}}) {
    for (std::size_t at = 0; (at = text.find(typeset)) != std::string::npos;) {
      text.replace(at, std::string_view(typeset).size(), plain);
    }
  }
  return std::string(trim(text));
}

// Takes the longest number or fraction off the front of `rest`.
std::optional<double> take_number(std::string_view& rest) {
  constexpr std::size_t longest = 100;  // so that the search stays short
  const std::size_t most =
      std::min({longest, rest.size(), rest.find_first_not_of("+-.0123456789eE/ ")});
  for (std::size_t n = most; n > 0; --n) {
    if (const std::optional<double> number = parse_fraction(rest.substr(0, n))) {
      rest = trim(rest.substr(n));
      return number;
    }
  }
  return std::nullopt;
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

// The product of all the units in `rest`. Everything after a / divides.
Unit product_of(std::string_view rest) {
  Unit product;
  Dimension& of = product.of;
  int sign = 1;
  while (!rest.empty()) {
    if (rest.find_first_of(" */.-") == 0) {
      if (rest.front() == '/') sign = -1;
      rest.remove_prefix(1);
      continue;
    }
    auto [unit, power] = take_unit(rest);
    power *= sign;
    product.in_si *= std::pow(unit.in_si, power);
    of = {of.force + power * unit.of.force, of.length + power * unit.of.length,
          of.time + power * unit.of.time, of.temperature + power * unit.of.temperature,
          of.angle + power * unit.of.angle};
  }
  return product;
}

// What the words mean where a quantity of that dimension is expected.
Unit unit_in_context(std::string_view words, Dimension expected) {
  if (expected == dimension::acceleration && lowercase(words) == "g")
    return {"g", gravity, expected};
  Unit unit = product_of(words);
  if (expected == dimension::frequency && unit.of == spin)
    return {"", unit.in_si / (2 * pi), expected};
  // A spring against rotation is a moment for each radian.
  if (expected.force == 1 && expected.angle == 0 && unit.of.angle == -1) unit.of.angle = 0;
  return unit;
}

std::string describe(Dimension d) {
  if (d == dimension::stress) return "a unit like MPa";
  if (d == dimension::density) return "a unit like kg/m^3";
  if (d == dimension::frequency) return "a unit like Hz, rad/s or rpm";
  if (d == dimension::rotation) return "a unit like rad or deg";
  std::string example;
  for (const auto& [name, power] :
       {std::pair{"N", d.force}, {"mm", d.length}, {"s", d.time}, {"K", d.temperature}}) {
    if (power == 0) continue;
    if (power < 0) example += '/';
    if (power > 0 && !example.empty()) example += '*';
    example += std::abs(power) == 1 ? name : fmt::format("{}^{}", name, std::abs(power));
  }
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

std::optional<double> parse_fraction(std::string_view text) {
  text = trim(text);
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) return parse_number(text);
  const auto whole_number = [](std::string_view digits) {
    const bool is_whole = digits.find_first_not_of("0123456789") == std::string_view::npos;
    return is_whole ? parse_number(digits) : std::nullopt;
  };
  const std::optional<double> below = whole_number(trim(text.substr(slash + 1)));
  const double sign = text.starts_with('-') ? -1 : 1;
  const std::size_t start = text.find_first_of("+-") == 0 ? 1 : 0;
  std::string_view above = trim(text.substr(start, slash - start));
  std::optional<double> whole = 0;
  if (const std::size_t gap = above.find_first_of(" -"); gap != std::string_view::npos) {
    whole = whole_number(above.substr(0, gap));
    above = trim(above.substr(gap + 1));
  }
  if (!whole || !whole_number(above) || below.value_or(0) == 0) return std::nullopt;
  return sign * (*whole + *whole_number(above) / *below);
}

// It serves for springs, so it reads the unit as that of one.
Dimension dimension_of(std::string_view text) {
  const std::string plain = in_plain_letters(text);
  std::string_view rest = plain;
  return take_number(rest) ? unit_in_context(rest, dimension::moment).of : dimension::none;
}

double parse_quantity(std::string_view text, Dimension expected, const UnitSystem& system) {
  const std::string plain = in_plain_letters(text);
  std::string_view rest = plain;
  const std::optional<double> number = take_number(rest);
  if (rest.starts_with("1/")) rest.remove_prefix(1);
  if (!number || rest.find_first_of(",.0123456789") == 0) {
    throw InputError(
        "\"{}\" is not a number, nor a number with a unit. Write it like \"2.5 mm\", with a "
        "decimal point and no grouping.",
        text);
  }
  const Unit unit = unit_in_context(rest, expected);
  if (unit.of != expected)
    throw InputError("\"{}\" is the wrong kind of quantity. This needs {}.", text,
                     describe(expected));
  return system.from_si(*number * unit.in_si, unit.of);
}

}  // namespace perfora
