#include "solvers/eigenvalues/methods/ito_rules.hpp"

#include <algorithm>
#include <cmath>

namespace perfora {

double ito_shift_cost(double bandwidth) { return 1 + bandwidth * (bandwidth + 1) / 2; }

double ito_iteration_cost(double bandwidth, Index n_vectors, Index n_modes) {
  const double p = n_vectors;
  const double mass_product = p;
  const double solve = 2 * bandwidth * p;
  const double projections = p * (p + 3);
  const double new_vectors = p * p;
  const double deflation = n_modes * (2 * p + 1) / 2;
  return mass_product + solve + projections + new_vectors + deflation;
}

Index ito_vectors(double bandwidth) {
  return std::max(3, static_cast<Index>(std::lround(std::pow(bandwidth / 3, 0.6))));
}

Index ito_shift_every(double bandwidth, Index n_vectors, Index n_modes) {
  if (n_vectors <= 3) return 2;
  const double ratio =
      ito_shift_cost(bandwidth) / ito_iteration_cost(bandwidth, n_vectors, n_modes);
  return static_cast<Index>(std::lround(2 * ratio + 2));
}

double ito_rate(double error, double tolerance, Index n_iterations) {
  if (error <= tolerance) return 1;
  return std::pow(tolerance / std::min(error, 1.0), 1 / (2.0 * n_iterations - 1));
}

double ito_shift(double a, double c, double rate) { return (a + rate * c) / (1 + rate); }

}  // namespace perfora
