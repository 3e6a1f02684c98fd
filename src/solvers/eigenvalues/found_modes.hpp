// The modes that have converged. They are locked: later vectors are kept M-orthogonal to them.
#pragma once

#include "solvers/eigenvalues/pencil.hpp"

namespace perfora {

// Vectors with xᵀ M x = ±1, their products with K and M, and their Rayleigh quotients.
struct Trials {
  Dense x;
  Dense kx;
  Dense mx;
  Eigen::VectorXd values;
};

Trials make_trials(const Pencil& pencil, Dense x);

// The best vectors in the span of `basis`, which is orthonormal in the pencil's metric.
Trials rayleigh_ritz(const Pencil& pencil, const Dense& basis);

class FoundModes {
 public:
  explicit FoundModes(const Pencil& pencil);

  Index size() const { return count_of(quality_); }
  // In the order of locking.
  const std::vector<ModeQuality>& quality() const { return quality_; }
  auto vectors() const { return x_.leftCols(size()); }

  // X −= Φ (Φᵀ M X)
  void deflate(Dense& x) const;

  // Leaves out the part of each residual that is owed to the errors of the locked modes.
  std::vector<ModeQuality> judge(const Trials& trials) const;

  void lock(const Trials& trials, Index column);
  void reserve(Index n_modes);

  // Rayleigh-Ritz among the locked modes, which takes that part out of their residuals.
  void polish();

 private:
  const Pencil& pencil_;
  Dense x_;
  Dense mx_;
  std::vector<ModeQuality> quality_;
};

// W as given = V · along + W as left · across, apart from its share in the locked modes.
struct Coefficients {
  Dense along;
  Dense across;
};

// Makes W orthonormal in the pencil's metric, and orthogonal to the locked modes and to the
// orthonormal V. W loses the columns that depend on the others.
Coefficients orthonormalize(const Pencil& pencil, const FoundModes& found, DenseIn v, Dense& w);
void orthonormalize(const Pencil& pencil, const FoundModes& found, Dense& w);

}  // namespace perfora
