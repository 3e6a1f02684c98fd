#include "io/report/html/sparsity.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace perfora {

std::string sparsity_svg(const BlockMatrix& a) {
  constexpr Index pixels = 224;
  const Index side = std::min(a.n_nodes(), pixels);
  const auto cell = [&](Index node) { return Offset{node} * side / a.n_nodes(); };
  std::vector<bool> filled(side * side);
  for (Index i = 0; i < a.n_nodes(); ++i) {
    for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k) {
      filled[side * cell(i) + cell(a.column[k])] = true;
      filled[side * cell(a.column[k]) + cell(i)] = true;
    }
  }
  std::string runs;
  for (Index row = 0; row < side; ++row) {
    for (Index col = 0; col < side; ++col) {
      const Index first = col;
      while (col < side && filled[side * row + col]) ++col;
      if (col > first) runs += fmt::format("M{} {}.5H{}", first, row, col);
    }
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {0}" width="{1}" )"
      R"(shape-rendering="crispEdges"><rect width="{0}" height="{0}" fill="#f3f5f7"/>)"
      R"(<path d="{2}" stroke="#0072b2"/></svg>)",
      side, pixels, runs);
}

}  // namespace perfora
