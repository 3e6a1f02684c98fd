#pragma once

#include <optional>
#include <string>
#include <vector>

namespace perfora {

// Powers of force, length, time, temperature and angle.
struct Dimension {
  int force = 0;
  int length = 0;
  int time = 0;
  int temperature = 0;
  int angle = 0;

  bool operator==(const Dimension&) const = default;
  Dimension per_length(int power = 1) const {
    return {force, length - power, time, temperature, angle};
  }
};

namespace dimension {
constexpr Dimension none{}, length{0, 1}, force{1}, moment{1, 1}, line_force{1, -1}, stress{1, -2},
    density{1, -4, 2}, acceleration{0, 1, -2}, frequency{0, 0, -1}, temperature{0, 0, 0, 1},
    expansion{0, 0, 0, -1}, rotation{0, 0, 0, 0, 1};
}  // namespace dimension

// A consistent system. Time is always in seconds.
struct UnitSystem {
  std::string name;
  double newtons = 1;  // in its unit of force
  double metres = 1;
  double kelvins = 1;
  std::string force;
  std::string length;
  std::string stress;
  std::string mass;

  double from_si(double value, Dimension of) const;
};

const std::vector<UnitSystem>& unit_systems();

// A number, or a fraction such as "3/8" or "1 1/2".
std::optional<double> parse_fraction(std::string_view text);

// A quantity such as "210 GPa" or "7850 kg/m^3", in `system`. Throws InputError unless it is of
// the dimension `expected`. A rotation is given in radians, and a frequency in hertz.
double parse_quantity(std::string_view text, Dimension expected, const UnitSystem& system);
Dimension dimension_of(std::string_view text);

}  // namespace perfora
