// The pair (K, M), and the sizes by which rounding in it is judged. No size depends on the units of
// an unknown, or on a factor common to all of K or of M.
#pragma once

#include <random>

#include "solvers/matrix/dense_products.hpp"

namespace perfora {

using Column = const Eigen::Ref<const Eigen::VectorXd>&;

// How nearly (λ, x) is an eigenpair, from r = K x − λ M x with the rows scaled.
struct ModeQuality {
  double value = 0;
  double noise = 0;           // the most by which rounding in K and M can move the value
  double relative = 0;        // ‖r‖ / ‖K x‖
  double backward_error = 0;  // ‖r‖ / ((‖K‖ + |λ| ‖M‖) ‖x‖)

  bool is_zero() const { return std::abs(value) <= noise; }
  // Below 1 where the residual meets the tolerance, or the backward error meets the floor.
  double excess(double tolerance, double floor) const {
    return std::min(relative / tolerance, backward_error / floor);
  }
};

class Pencil {
 public:
  Pencil(const BlockMatrix& stiffness, const BlockMatrix& mass, bool is_buckling);

  const BlockMatrix& k;
  const BlockMatrix& m;
  const bool buckling;

  Index size() const { return k.n_unknowns(); }
  // The matrix of the inner product in which (K − μM)⁻¹ M is symmetric.
  const BlockMatrix& metric() const { return buckling ? k : m; }
  // The size of K over that of M: an eigenvalue from the upper part of the spectrum.
  double scale() const { return scale_; }
  // A shift this far from zero outweighs the rounding in a singular K.
  double least_shift() const { return 1e-13 * scale_; }

  ModeQuality quality(double value, Column x, Column kx, Column residual) const;

  // Whether xᵀ M x is positive beyond rounding, so that x has a finite eigenvalue worth having.
  bool has_mass(Column x, Column mx) const;

  // Whether a vector with xᵀ M x = 1 has grown so long, in directions without mass, that its
  // inner products will soon mean nothing.
  bool overgrown(DenseIn x) const;

  // The same sequence in every run.
  Dense random_vectors(Eigen::Index count);

 private:
  double scale_ = 1;
  Eigen::ArrayXd k_size_;  // |x|ᵀ|K||x| ≤ Σ k_size x²
  Eigen::ArrayXd m_size_;
  Eigen::ArrayXd length_weight_;
  Eigen::ArrayXd random_size_;
  // Knuth's MMIX generator. Starting vectors need no better, and it is quick.
  std::linear_congruential_engine<std::uint64_t, 6364136223846793005U, 1442695040888963407U, 0>
      random_;
};

}  // namespace perfora
