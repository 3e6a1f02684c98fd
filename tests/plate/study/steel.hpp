// Pieces of the cases that the tests of lines, stiffeners and tubes share. N and mm.
#pragma once

#include "plate/study/solving.hpp"

namespace perfora::testing {

// From the origin to (length, width).
inline Names steel_plate(double length, double width, double thickness) {
  return {"units=N-mm", "material=steel", fmt::format("thickness={}", thickness),
          fmt::format(
              R"(geometry.outline={{"shape": "rectangle", "corner": [0, 0], "size": [{}, {}]}})",
              length, width)};
}

inline std::string line_between(const std::string& name, Point from, Point to) {
  return fmt::format(R"({{"name": "{}", "points": [[{}, {}], [{}, {}]]}})", name, from.x, from.y,
                     to.x, to.y);
}

inline std::string flat_on(const std::string& on, double height, double thickness,
                           const std::string& side) {
  return fmt::format(
      R"({{"name": "rib", "on": {}, "side": "{}", "section": {{"shape": "flat", "height": {}, "thickness": {}}}}})",
      on, side, height, thickness);
}

inline std::string modes(int count) {
  return fmt::format(R"(analysis={{"type": "modal", "modes": {}}})", count);
}
inline const std::string lowest_factor = R"(analysis={"type": "buckling", "modes": 1})";

inline double w_at(const Run& run, std::size_t k = 0) {
  return probe(run, k).displacement[bending][0];
}
inline double mode_value(const Run& run, std::size_t k = 0) {
  return run.results.modes.at(k).value;
}
inline double rib_stress(const Run& run) { return first_case(run).stiffeners.at(0).largest.stress; }

// Prints the row of docs/verification.md.
inline void check_against(const std::string& name, double value, double reference,
                          double allowance) {
  fmt::print("| {} | {:.5g} | {:+.2f}% |\n", name, reference, 100 * (value / reference - 1));
  CHECK_MESSAGE(value == near(reference, allowance), name);
}

}  // namespace perfora::testing
