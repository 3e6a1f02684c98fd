// Products with one B×B block, stored row by row: the inner loops of every sweep over a matrix.
// T is double, or a vector of doubles that carries several independent problems.
#pragma once

#include <array>
#include <cstddef>

namespace perfora {

template <int B>
std::array<double, B> load_node(const double* from) {
  std::array<double, B> values;
#pragma GCC unroll 6
  for (int r = 0; r < B; ++r) values[r] = from[r];
  return values;
}

template <std::size_t B>
void store_node(const std::array<double, B>& values, double* to) {
#pragma GCC unroll 6
  for (std::size_t r = 0; r < B; ++r) to[r] = values[r];
}

// Asks for the blocks that a sweep in `direction` (1 or -1) will soon reach. The processor's own
// guess starts afresh on each page of memory, which is too late for 3×3 blocks.
template <int B>
[[gnu::always_inline]] inline void prefetch_blocks(const double* block, int direction) {
  if (B == 1) return;
  __builtin_prefetch(block + 384 * direction);
  __builtin_prefetch(block + 392 * direction);
}

// y + A x
template <class T, std::size_t B>
[[gnu::always_inline]] inline std::array<T, B> plus_product(std::array<T, B> y, const T* a,
                                                            const std::array<T, B>& x) {
#pragma GCC unroll 36
  for (std::size_t k = 0; k < B * B; ++k) y[k / B] += a[k] * x[k % B];
  return y;
}

// y + Aᵀ x
template <class T, std::size_t B>
[[gnu::always_inline]] inline std::array<T, B> plus_transposed(std::array<T, B> y, const T* a,
                                                               const std::array<T, B>& x) {
#pragma GCC unroll 36
  for (std::size_t k = 0; k < B * B; ++k) y[k % B] += a[k] * x[k / B];
  return y;
}

}  // namespace perfora
