// Nogi's splitting of a grid's matrix. A 7- or 9-point scheme gets a 5-point stand-in.
#include <algorithm>
#include <numbers>

#include "solvers/iterative/precond/directions.hpp"

namespace perfora {
namespace {

// A 9-point scheme's couplings, summed across the line, are 3/2 times Nogi's stand-in for it.
constexpr double nine_point_share = 2.0 / 3;

// The entry for the neighbour `along` an axis (0 for x) and `across` it.
double entry(const Stencil& a, Index point, int axis, int along, int across) {
  return axis == 0 ? a.at(point, along, across) : a.at(point, across, along);
}

std::optional<Index> step(const Stencil& a, Index point, int axis, int along) {
  return axis == 0 ? a.neighbour(point, along, 0) : a.neighbour(point, 0, along);
}

// The stiffness between a point and the next one on its line.
double spring(const Stencil& a, Index point, Index next, int axis) {
  double sum = entry(a, point, axis, 1, 0);
  if (a.n_diagonals() < 2) return std::max(0.0, -sum);
  for (int side : {-1, 1}) {
    if (!step(a, point, 1 - axis, side)) side = -side;  // at the border, mirror the other side
    sum += (entry(a, point, axis, 1, side) + entry(a, next, axis, -1, side)) / 2;
  }
  return std::max(0.0, -nine_point_share * sum);
}

// The stiffness that ties a point to the held boundary, or to the ground, along the axes.
double grounding(const Stencil& a, Index point) {
  double sum = 0;
  double on_diagonals = 0;
  double lost_on_diagonals = 0;  // to points off the grid, judged by the opposite coupling
  for (const int dx : {-1, 0, 1}) {
    for (const int dy : {-1, 0, 1}) {
      sum += a.at(point, dx, dy);
      if (dx * dy == 0) continue;
      on_diagonals += a.at(point, dx, dy);
      if (!a.neighbour(point, dx, dy)) lost_on_diagonals += a.at(point, -dx, -dy);
    }
  }
  if (a.n_diagonals() < 2) return std::max(0.0, sum + lost_on_diagonals);
  // At a corner of the grid, one missing neighbour counts for both directions.
  const auto at_end = [&](int axis) {
    return !step(a, point, axis, -1) || !step(a, point, axis, 1);
  };
  if (at_end(0) && at_end(1)) sum -= on_diagonals;
  return std::max(0.0, nine_point_share * sum);
}

// Balances the two ends of the spectrum of M⁻¹A for constant springs b and c and a held boundary.
// On a square it is 4 √(b c) sin(πh/2). Seven points want 3 times that (measured); nine, √3 (Nogi).
double balanced_sigma(const Stencil& a, double b, double c) {
  const auto lowest = [](Index n) { return 2 - 2 * std::cos(std::numbers::pi / (n + 1)); };
  const double square =
      (b * lowest(a.shape().nx) + c * lowest(a.shape().ny)) * 4 * (b / (b + c)) * c;
  constexpr std::array factors = {1.0, 3.0, std::numbers::sqrt3};
  return factors.at(a.n_diagonals()) * std::sqrt(square);
}

// Sets σ, and scales the parts so that their diagonals add up to the same everywhere.
void even_out(const Stencil& a, Directions<1>& split) {
  std::array<double, 2> mean{};
  for (Index i = 0; i < a.n_points(); ++i) {
    for (const int axis : {0, 1}) mean[axis] += split.parts[axis].diagonal[i](0) / a.n_points();
  }
  for (Index i = 0; i < a.n_points(); ++i) {
    const double own = split.parts[0].diagonal[i](0) + split.parts[1].diagonal[i](0);
    if (own > 0) split.scaling[i](0) = std::sqrt((mean[0] + mean[1]) / own);
  }
  for (LineMatrix<1>& part : split.parts) {
    for (Index i = 0; i < a.n_points(); ++i) {
      part.diagonal[i] *= split.scaling[i] * split.scaling[i];
      if (part.next[i] >= 0) part.link[i] *= split.scaling[i] * split.scaling[part.next[i]];
    }
  }
  const double least = 1e-8 * (mean[0] + mean[1]) + 1e-16 * a.at(0, 0, 0);
  split.sigma = balanced_sigma(a, mean[0] / 2 + least, mean[1] / 2 + least);
}

}  // namespace

Directions<1> grid_directions(const Stencil& a, std::optional<double> sigma) {
  const Index n = a.n_points();
  Directions<1> split{std::vector<Block<1>>(n, Block<1>(1.0)),
                      {LineMatrix<1>(n), LineMatrix<1>(n)},
                      sigma.value_or(0)};
  for (Index i = 0; i < n; ++i) {
    // The grounding goes to the directions whose lines end here, by their stiffness.
    std::array<double, 2> claim{};
    for (const int axis : {0, 1}) {
      LineMatrix<1>& part = split.parts[axis];
      const bool joined_before = part.diagonal[i](0) > 0;
      const std::optional<Index> next = step(a, i, axis, 1);
      const double stiffness = next ? spring(a, i, *next, axis) : 0;
      if (stiffness > 0) part.join(i, *next, Block<1>(stiffness));
      if (joined_before != (stiffness > 0)) claim[axis] = part.diagonal[i](0);
    }
    const double in_x = claim[0] + claim[1] > 0 ? claim[0] / (claim[0] + claim[1]) : 0.5;
    const double ground = grounding(a, i);
    split.parts[0].diagonal[i](0) += in_x * ground;
    split.parts[1].diagonal[i](0) += (1 - in_x) * ground;
  }
  if (!sigma) even_out(a, split);
  return split;
}

}  // namespace perfora
