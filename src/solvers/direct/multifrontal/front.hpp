// How a front, the dense matrix of a few pivots and the rows that they touch, lies in memory.
//
// Its lower triangle is cut into strips of 8 rows, each stored column by column, so that a column
// of a strip is one cache line and a product reads both its factors straight through. The pivots'
// rows and the other rows each start a strip, and are padded with zeros. The pivots' columns
// become part of L; the rest is the update, which the parent front takes over.
//
//          pivots   update
//          a
//          b b                  each letter is a tile of 8 × 8; a row of tiles is a strip
//          c c      d
//          e e      f f
#pragma once

#include "core/types.hpp"

namespace perfora {

constexpr Index strip_rows = 8;

constexpr Index strips_for(Index n_rows) { return (n_rows + strip_rows - 1) / strip_rows; }

// The numbers in the first strips of a triangle.
constexpr Offset triangle_size(Offset n_strips) {
  return strip_rows * strip_rows / 2 * n_strips * (n_strips + 1);
}

struct FrontShape {
  Index n_pivots = 0;
  Index pivot_strips = 0;
  Index n_strips = 0;

  FrontShape() = default;
  FrontShape(Index pivots, Index other_rows)
      : n_pivots(pivots),
        pivot_strips(strips_for(pivots)),
        n_strips(pivot_strips + strips_for(other_rows)) {}

  // Where strip s starts among the pivots' columns, and in the update.
  Offset factor_start(Index s) const {
    if (s < pivot_strips) return triangle_size(s);
    return triangle_size(pivot_strips - 1) + Offset{strip_rows} * n_pivots * (s + 1 - pivot_strips);
  }
  Offset update_start(Index s) const { return triangle_size(s - pivot_strips); }

  Offset factor_size() const { return factor_start(n_strips); }
  Offset update_size() const { return update_start(n_strips); }
  Index first_other_row() const { return strip_rows * pivot_strips; }
  Index padded_rows() const { return strip_rows * n_strips; }

  // The time to factor it, in units of the time that it takes to fill one number of L.
  double work() const {
    const auto factor = static_cast<double>(factor_size());
    const auto update = static_cast<double>(update_size());
    return 100 + factor + update / 5 + n_pivots * (factor / 2 + update) / 60;
  }
};

// Both arrays start on a cache line.
struct Front : FrontShape {
  double* factor = nullptr;  // once factored: L below the diagonal, and D⁻¹ on it
  double* update = nullptr;
  double* pivots = nullptr;  // D
};

// first … end − 1
struct IndexRange {
  Index first = 0;
  Index end = 0;
};

}  // namespace perfora
