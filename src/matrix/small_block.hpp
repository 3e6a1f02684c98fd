// Products with one B×B block, stored row by row: the inner loops of every sweep over a matrix.
// T is double, or a vector of doubles that carries several independent problems.
#pragma once

#include <array>
#include <cstddef>

namespace perfora {

template <int B>
std::array<double, B> load_node(const double* from) {
  std::array<double, B> values;
#pragma GCC unroll 3
  for (int r = 0; r < B; ++r) values[r] = from[r];
  return values;
}

template <std::size_t B>
void store_node(const std::array<double, B>& values, double* to) {
#pragma GCC unroll 3
  for (std::size_t r = 0; r < B; ++r) to[r] = values[r];
}

// y + A x
template <class T, std::size_t B>
[[gnu::always_inline]] inline std::array<T, B> plus_product(std::array<T, B> y, const T* a,
                                                            const std::array<T, B>& x) {
#pragma GCC unroll 9
  for (std::size_t k = 0; k < B * B; ++k) y[k / B] += a[k] * x[k % B];
  return y;
}

// y + Aᵀ x
template <class T, std::size_t B>
[[gnu::always_inline]] inline std::array<T, B> plus_transposed(std::array<T, B> y, const T* a,
                                                               const std::array<T, B>& x) {
#pragma GCC unroll 9
  for (std::size_t k = 0; k < B * B; ++k) y[k % B] += a[k] * x[k / B];
  return y;
}

}  // namespace perfora
