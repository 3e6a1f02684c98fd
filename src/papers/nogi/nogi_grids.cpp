#include "papers/nogi/nogi_grids.hpp"

namespace perfora {
namespace {

struct Coupling {
  int dx;
  int dy;
  double value;
};

// From a point's couplings to itself and to later points.
BlockMatrix scheme(Index n, std::initializer_list<Coupling> couplings) {
  std::vector<MatrixEntry> entries;
  for (Index point = 0; point < n * n; ++point) {
    for (const auto& [dx, dy, value] : couplings) {
      const Index x = point % n + dx;
      const Index y = point / n + dy;
      if (x >= 0 && x < n && y < n) entries.push_back({point, y * n + x, value});
    }
  }
  return from_upper_entries(n * n, 1, entries);
}

}  // namespace

BlockMatrix five_point_scheme(Index n, double ky) {
  return scheme(n, {{0, 0, 2 * (1 + ky)}, {1, 0, -1}, {0, 1, -ky}});
}

BlockMatrix nine_point_scheme(Index n, double ky) {
  const double corner = -(1 + ky) / 4;
  return scheme(n, {{0, 0, 2 * (1 + ky)},
                    {1, 0, ky / 2 - 1},
                    {0, 1, 0.5 - ky},
                    {-1, 1, corner},
                    {1, 1, corner}});
}

BlockMatrix seven_point_scheme(Index n) {
  return scheme(n, {{0, 0, 6}, {1, 0, -1}, {0, 1, -1}, {-1, 1, -1}});
}

}  // namespace perfora
