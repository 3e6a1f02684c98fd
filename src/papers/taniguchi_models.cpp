#include "papers/taniguchi_models.hpp"

#include <Eigen/Core>

#include "papers/nogi_grids.hpp"

namespace perfora {
namespace {

using Corner = Eigen::Vector2i;  // of a cell, from its lower left one
using Corners = std::vector<Corner>;
using Matrix = Eigen::MatrixXd;

// Bᵀ D B
Matrix stiffness_of(const Matrix& strain, const Matrix& law) {
  return strain.transpose().lazyProduct(law.lazyProduct(strain));
}

// A bar of EA = 1 in a cell of side 1; u and v at each end.
Matrix bar(const Corners& ends) {
  const Eigen::Vector2d span = (ends[1] - ends[0]).cast<double>();
  const Matrix stretch{{-span.x(), -span.y(), span.x(), span.y()}};
  return stiffness_of(stretch, Matrix::Ones(1, 1)) / std::pow(span.norm(), 3);
}

// An Euler–Bernoulli member of EA = 1 and EI = 1/12 in a cell of side 10; u, v and θ at each end.
Matrix member(const Corners& ends) {
  const Eigen::Vector2d span = 10 * (ends[1] - ends[0]).cast<double>();
  const double length = span.norm();
  const double c = span.x() / length;
  const double s = span.y() / length;
  // The stretch, and the turn of each end from the chord.
  const Matrix strain{{-c, -s, 0, c, s, 0},
                      {-s / length, c / length, 1, s / length, -c / length, 0},
                      {-s / length, c / length, 0, s / length, -c / length, 1}};
  const Matrix stiffness{{1, 0, 0}, {0, 4.0 / 12, 2.0 / 12}, {0, 2.0 / 12, 4.0 / 12}};
  return stiffness_of(strain, stiffness) / length;
}

// Half of a cell of side 1 in plane stress, with E = 1 and ν = 0.3; u and v at each corner.
Matrix triangle(const Corners& corners) {
  constexpr double nu = 0.3;
  Matrix strain = Matrix::Zero(3, 6);
  for (int i = 0; i < 3; ++i) {
    const Corner opposite = corners[(i + 2) % 3] - corners[(i + 1) % 3];
    strain(0, 2 * i) = strain(2, 2 * i + 1) = -opposite.y();
    strain(1, 2 * i + 1) = strain(2, 2 * i) = opposite.x();
  }
  const Matrix elasticity{{1, nu, 0}, {nu, 1, 0}, {0, 0, (1 - nu) / 2}};
  return stiffness_of(strain, elasticity) / (2 * (1 - nu * nu));
}

// Puts the same elements into each cell of a square that has side × side free nodes.
TaniguchiModel model(std::string name, Index side, Matrix (*stiffness)(const Corners&),
                     const std::vector<Corners>& elements) {
  std::vector<MatrixEntry> entries;
  Index per_node = 0;
  for (const Corners& corners : elements) {
    const Matrix k = stiffness(corners);
    per_node = static_cast<Index>(k.rows()) / count_of(corners);
    for (Index cell = 0; cell < (side + 1) * (side + 1); ++cell) {
      const auto unknown = [&](Index local) {
        const Corner at =
            corners[local / per_node] + Corner(cell % (side + 1) - 1, cell / (side + 1) - 1);
        const bool held = at.minCoeff() < 0 || at.maxCoeff() >= side;
        return held ? -1 : per_node * (side * at.y() + at.x()) + local % per_node;
      };
      for (Index r = 0; r < k.rows(); ++r) {
        for (Index c = 0; c < k.cols(); ++c) {
          if (unknown(r) < 0 || unknown(r) > unknown(c)) continue;
          entries.push_back({unknown(r), unknown(c), k(r, c)});
        }
      }
    }
  }
  const Index n = per_node * side * side;
  std::vector<double> load(n);
  for (Index row = 1; row < n; row += per_node) load[row] = 1;
  BlockMatrix k = from_upper_entries(n, 1, entries);
  // Entries that cancel must be exact zeros, or IC(0) would take them into its pattern.
  for (double& value : k.value) value = std::abs(value) < 1e-14 ? 0 : value;
  return {std::move(name), scalar_form(k), load};
}

}  // namespace

std::vector<TaniguchiModel> taniguchi_models() {
  const Corner sw(0, 0);
  const Corner se(1, 0);
  const Corner nw(0, 1);
  const Corner ne(1, 1);
  return {model("truss", 4, bar, {{sw, se}, {sw, nw}, {sw, ne}}),
          model("constant strain", 4, triangle, {{sw, se, nw}, {se, ne, nw}}),
          model("frame", 3, member, {{sw, se}, {sw, nw}, {se, nw}}),
          {"numeric", seven_point_scheme(6), std::vector<double>(36, 1.0)}};
}

}  // namespace perfora
