// The nodal loads of a formula, which may jump or peak inside a cell.
#pragma once

#include "plate/elements/integrals.hpp"

namespace perfora {

constexpr int whole_cell = -1;  // in place of the number of a side

// A load on a cell, or on one of its sides.
class FormulaLoad {
 public:
  FormulaLoad(const ElementCell& cell, int side, Intensity load)
      : cell_(cell), side_(side), load_(std::move(load)) {}

  double largest() const;  // of its components, at a few points

  // Gauss's rule, on pieces so small that Simpson's agrees with it. `scale` is the load's largest
  // size anywhere, beside which some pieces are too faint to matter.
  ElementVector on_corners(const Element& element, double scale) const;

 private:
  // A square of the parent's coordinates; on a side only the first one counts.
  struct Square {
    double s = 0;
    double t = 0;
    double width = 1;
  };

  template <class Rule, class Visit>
  void for_points(const Square& square, const Rule& rule, const Visit& visit) const;
  bool is_smooth(const Square& square, double scale) const;

  ElementCell cell_;
  int side_;
  Intensity load_;
};

}  // namespace perfora
