// Arithmetic on the vectors of the nonlinear solves.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "core/types.hpp"

namespace perfora {

inline double inner(In a, In b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

inline void add_multiple(Out sum, double factor, In term) {
  for (std::size_t k = 0; k < term.size(); ++k) sum[k] += factor * term[k];
}

inline std::vector<double> multiple_of(double factor, std::vector<double> vector) {
  for (double& entry : vector) entry *= factor;
  return vector;
}

// Of every `stride`-th entry.
inline double largest_entry(In vector, std::size_t stride = 1) {
  double largest = 0;
  for (std::size_t k = 0; k < vector.size(); k += stride)
    largest = std::max(largest, std::abs(vector[k]));
  return largest;
}

}  // namespace perfora
