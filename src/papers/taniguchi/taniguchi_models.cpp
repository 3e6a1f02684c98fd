#include "papers/taniguchi/taniguchi_models.hpp"

#include <Eigen/Core>

#include "papers/frames.hpp"
#include "papers/nogi/nogi_grids.hpp"

namespace perfora {
namespace {

using GridCorner = Eigen::Vector2i;  // of a cell, from its lower left one
using Corners = std::vector<GridCorner>;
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

// A member of EI = 1/12 in a cell of side 10.
Matrix member(const Corners& ends) {
  const Eigen::Vector2d span = 10 * (ends[1] - ends[0]).cast<double>();
  return Eigen::Map<const Matrix>(frame_member({span.x(), span.y()}, 1.0 / 12).data(), 6, 6);
}

// Half of a cell of side 1 in plane stress, with E = 1 and ν = 0.3; u and v at each corner.
Matrix triangle(const Corners& corners) {
  constexpr double nu = 0.3;
  Matrix strain = Matrix::Zero(3, 6);
  for (int i = 0; i < 3; ++i) {
    const GridCorner opposite = corners[(i + 2) % 3] - corners[(i + 1) % 3];
    strain(0, 2 * i) = strain(2, 2 * i + 1) = -opposite.y();
    strain(1, 2 * i + 1) = strain(2, 2 * i) = opposite.x();
  }
  const Matrix elasticity{{1, nu, 0}, {nu, 1, 0}, {0, 0, (1 - nu) / 2}};
  return stiffness_of(strain, elasticity) / (2 * (1 - nu * nu));
}

// Puts the same elements into each of side × side cells. The sides are held in the order bottom,
// left, top, right.
TestSystem model(std::string name, Index side, Matrix (*stiffness)(const Corners&),
                 const std::vector<Corners>& elements, int n_held_sides = 4) {
  const GridCorner first_free(n_held_sides >= 2 ? 1 : 0, 1);
  const GridCorner n_free =
      GridCorner(n_held_sides >= 4 ? side : side + 1, n_held_sides >= 3 ? side : side + 1) -
      first_free;
  std::vector<MatrixEntry> entries;
  Index per_node = 0;
  for (const Corners& corners : elements) {
    const Matrix k = stiffness(corners);
    per_node = static_cast<Index>(k.rows()) / count_of(corners);
    for (Index cell = 0; cell < side * side; ++cell) {
      const auto unknown = [&](Index local) {
        const GridCorner at =
            corners[local / per_node] + GridCorner(cell % side, cell / side) - first_free;
        const bool held = at.minCoeff() < 0 || (n_free - at).minCoeff() <= 0;
        return held ? -1 : per_node * (n_free.x() * at.y() + at.x()) + local % per_node;
      };
      for (Index r = 0; r < k.rows(); ++r) {
        for (Index c = 0; c < k.cols(); ++c) {
          if (unknown(r) < 0 || unknown(r) > unknown(c)) continue;
          entries.push_back({unknown(r), unknown(c), k(r, c)});
        }
      }
    }
  }
  const Index n = per_node * n_free.prod();
  std::vector<double> load(n);
  for (Index row = 1; row < n; row += per_node) load[row] = 1;
  BlockMatrix k = from_upper_entries(n, 1, entries);
  // Entries that cancel must be exact zeros, or IC(0) would take them into its pattern.
  for (double& value : k.value) value = std::abs(value) < 1e-14 ? 0 : value;
  return {std::move(name), scalar_form(k), load};
}

}  // namespace

TestSystem constant_strain_model(Index n_cells, int n_held_sides) {
  return model("constant strain", n_cells, triangle,
               {{{0, 0}, {1, 0}, {0, 1}}, {{1, 0}, {1, 1}, {0, 1}}}, n_held_sides);
}

std::vector<TestSystem> taniguchi_models() {
  const GridCorner sw(0, 0);
  const GridCorner se(1, 0);
  const GridCorner nw(0, 1);
  const GridCorner ne(1, 1);
  return {model("truss", 5, bar, {{sw, se}, {sw, nw}, {sw, ne}}),
          constant_strain_model(5, 4),
          model("frame", 4, member, {{sw, se}, {sw, nw}, {se, nw}}),
          {"numeric", seven_point_scheme(6), std::vector<double>(36, 1.0)}};
}

}  // namespace perfora
