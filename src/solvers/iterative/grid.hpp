#pragma once

#include "solvers/matrix/solver.hpp"

namespace perfora {

// A scalar matrix seen as a 5-, 7- or 9-point scheme on a grid, with x running fastest.
class Stencil {
 public:
  // Throws InputError, naming `method`, unless the hints give a grid and the matrix fits it.
  Stencil(const BlockMatrix& a, const Hints& hints, std::string_view method);

  GridShape shape() const { return shape_; }
  Index n_points() const { return a_.n_nodes(); }
  // 0 for a 5-point scheme; 1 if points are coupled along one of the cells' diagonals; 2 if both.
  int n_diagonals() const { return int{rising_} + int{falling_}; }

  // The point dx, dy away; empty off the grid.
  std::optional<Index> neighbour(Index point, int dx, int dy) const;
  // The matrix entry that couples a point to that neighbour; 0 where there is none.
  double at(Index point, int dx, int dy) const;

 private:
  const BlockMatrix& a_;
  GridShape shape_;
  bool rising_ = false;
  bool falling_ = false;
};

}  // namespace perfora
