// A matrix, scaled, as nearly A₁ + A₂: one part along lines in x, and one along lines in y.
#pragma once

#include "solvers/iterative/grid.hpp"
#include "solvers/iterative/precond/lines.hpp"

namespace perfora {

template <int B>
struct Directions {
  std::vector<Block<B>> scaling;  // S, such that A₁ + A₂ stands for S A Sᵀ
  std::array<LineMatrix<B>, 2> parts;
  double sigma = 0;
};

// A given σ is in the matrix's own units, and nothing is scaled. Without one, σ is chosen for the
// mean coefficients, and the scaling evens the diagonal out to its mean.
Directions<1> grid_directions(const Stencil& a, std::optional<double> sigma);

// On any mesh, from the nodes' coordinates. The scaling makes the diagonal blocks I.
template <int B>
Directions<B> mesh_directions(const BlockMatrix& a, In xy, std::optional<double> sigma);

}  // namespace perfora
