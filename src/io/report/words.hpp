// Numbers and places, rounded for people. The files keep every digit.
#pragma once

#include "plate/study/run.hpp"

#include "shape/mesh/place_words.hpp"

namespace perfora {

// "12.5 mm", to five digits.
std::string quantity(double value, const std::string& unit = "");

// With no digit finer than the fifth of `scale`, so that a speck beside larger numbers reads as 0.
double rounded_beside(double value, double scale);
inline std::string beside(double value, double scale, const std::string& unit = "") {
  return quantity(rounded_beside(value, scale), unit);
}

// "u (mm)"
std::string with_unit(std::string_view name, const std::string& unit);

// A hole's name in holes.csv, with any others that a mesh file gives to it alone: "holes.1 (eye)".
std::string hole_words(const Parts& parts, Index opening);

// The one opening that answers to a name; none if several do.
std::optional<Index> sole_opening(const Parts& parts, const std::string& name);

// Where there is room for just one motion: the deflection, unless the plate only stretches.
struct MainMotion {
  explicit MainMotion(const Results& results)
      : field(results.solved[bending] ? bending : membrane) {}

  std::string_view name() const { return field == bending ? "deflection" : "displacement"; }
  double largest_in(const StaticResult& result) const {
    return (field == bending ? result.deflection : result.in_plane_displacement).value;
  }

  Field field;
};

// The sizes beside which the results of one load case are rounded.
struct Scales {
  Scales(const Model& model, const StaticResult& result, double span);

  double stress;
  PerField<double> displacement;
  double force;
};

}  // namespace perfora
