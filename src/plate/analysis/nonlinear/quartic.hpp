// The energy along a straight line of deflections, which is a quartic in the distance α.
#pragma once

#include <array>
#include <optional>

namespace perfora {

struct Quartic {
  std::array<double, 4> slope{};  // the coefficients of its derivative, from α⁰ up

  double slope_at(double alpha) const {
    return slope[0] + alpha * (slope[1] + alpha * (slope[2] + alpha * slope[3]));
  }

  // The first minimum at α > 0, for an energy that does not rise at 0. A lower one may lie beyond
  // a barrier, which the plate would not cross. Nothing if the energy falls for ever.
  std::optional<double> nearest_minimum() const;

  // From an equilibrium at α = 0: whether the energy falls anywhere on the way to α = 1.
  bool falls_before_one() const;
};

}  // namespace perfora
