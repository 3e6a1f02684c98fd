// The subject of Yoshida's Tables 3 and 4: y += A x, with the three columns of a block taken by a
// loop or written out. The solvers use multiply(), which is the unrolled form.
#pragma once

#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

using Product = void(const BlockMatrix& a, const double* x, double* y);

struct Products {
  Product* loop;
  Product* unrolled;
};

// Each is in a file of its own, which the build compiles with its own options.
Products scalar_products();
Products vectorised_products();

// `Vectorised` only keeps the two compilations apart.
template <bool Vectorised, bool Unrolled>
void block_product(const BlockMatrix& a, const double* __restrict x, double* __restrict y) {
  // For the loop, a length that the compiler cannot know, and so cannot unroll by itself.
  const Offset n = Unrolled ? 3 : a.block;
  const auto add = [&](const double* block, Offset down, Offset across, const double* from,
                       double* to) {
    for (Offset r = 0; r < n; ++r) {
      const double* const row = block + r * down;
      if constexpr (Unrolled) {
        to[r] += row[0] * from[0] + row[across] * from[1] + row[2 * across] * from[2];
      } else {
        for (Offset c = 0; c < n; ++c) to[r] += row[c * across] * from[c];
      }
    }
  };
  for (Index i = 0; i < a.n_nodes(); ++i) {
    for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k) {
      const Index j = a.column[k];
      add(&a.value[n * n * k], n, 1, x + n * j, y + n * i);
      if (j != i) add(&a.value[n * n * k], 1, n, x + n * i, y + n * j);
    }
  }
}

}  // namespace perfora
