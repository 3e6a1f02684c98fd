#include "solvers/iterative/grid.hpp"

#include <algorithm>

namespace perfora {

Stencil::Stencil(const BlockMatrix& a, const Hints& hints, std::string_view method)
    : a_(a), shape_(hints.grid.value_or(GridShape{})) {
  if (a.block != 1 || Offset{shape_.nx} * shape_.ny != a.n_nodes()) {
    throw InputError(
        "{} needs a scalar grid in its own order. For a matrix file give --grid NX,NY; otherwise "
        "choose another solver.",
        method);
  }
  for_each_upper_entry(a, [&](Index i, Index j, double value) {
    if (value == 0) return;
    const Index dx = j % shape_.nx - i % shape_.nx;
    const Index dy = j / shape_.nx - i / shape_.nx;
    if (std::abs(dx) > 1 || dy > 1) {
      throw InputError(
          "{} needs a 5-, 7- or 9-point scheme, but rows {} and {} are coupled and are not "
          "neighbours on a grid of {} by {}. Check --grid NX,NY: x runs fastest.",
          method, i + 1, j + 1, shape_.nx, shape_.ny);
    }
    rising_ = rising_ || dx * dy > 0;
    falling_ = falling_ || dx * dy < 0;
  });
}

std::optional<Index> Stencil::neighbour(Index point, int dx, int dy) const {
  const Index x = point % shape_.nx + dx;
  const Index y = point / shape_.nx + dy;
  if (x < 0 || x >= shape_.nx || y < 0 || y >= shape_.ny) return std::nullopt;
  return y * shape_.nx + x;
}

double Stencil::at(Index point, int dx, int dy) const {
  const std::optional<Index> other = neighbour(point, dx, dy);
  if (!other) return 0;
  const auto [row, col] = std::minmax(point, *other);
  for (Offset k = a_.row_start[row]; k < a_.row_start[row + 1]; ++k) {
    if (a_.column[k] == col) return a_.value[k];
  }
  return 0;
}

}  // namespace perfora
