#include "solvers/eigenvalues/found_modes.hpp"

#include <cmath>

#include "solvers/matrix/dense_eigen.hpp"

namespace perfora {
namespace {

Trials normalized(Trials trials) {
  trials.values.resize(trials.x.cols());
  for (Index j = 0; j < trials.x.cols(); ++j) {
    const double mass = trials.x.col(j).dot(trials.mx.col(j));
    trials.values[j] = mass == 0 ? HUGE_VAL : trials.x.col(j).dot(trials.kx.col(j)) / mass;
    if (mass == 0) continue;
    for (Dense* part : {&trials.x, &trials.kx, &trials.mx}) {
      part->col(j) *= 1 / std::sqrt(std::abs(mass));
    }
  }
  return trials;
}

// One step of Stathopoulos and Wu's SVQB: W ← W D U Λ^(-1/2), where D G D = U Λ Uᵀ and G is the
// Gram matrix. Returns whether G was so well conditioned that W is now orthonormal.
bool normalize_block(const Dense& gram, bool first_pass, Dense& w, Dense& across) {
  Eigen::ArrayXd length = Eigen::ArrayXd::Ones(gram.rows());
  if (first_pass)
    length = (gram.diagonal().array() > 0).select(gram.diagonal().array().sqrt(), 1.0);
  const Eigen::VectorXd d = length.inverse();
  const EigenPairs pairs = symmetric_eigen(d.asDiagonal() * gram * d.asDiagonal());
  // The first pass magnifies what G cannot resolve; what is still unresolved later is not there.
  constexpr double resolved = 1e-14;
  const Eigen::Index n_kept = first_pass ? gram.rows() : (pairs.values.array() > resolved).count();
  const Eigen::VectorXd root = pairs.values.tail(n_kept).cwiseMax(resolved).cwiseSqrt();
  const Dense u = pairs.vectors.rightCols(n_kept);
  w = combine(w, d.asDiagonal() * u * root.cwiseInverse().asDiagonal());
  across = combine(root.asDiagonal() * u.transpose() * length.matrix().asDiagonal(), across);
  return pairs.values[0] > 1e-3;
}

}  // namespace

Trials make_trials(const Pencil& pencil, Dense x) {
  Dense kx = multiply_columns(pencil.k, x);
  Dense mx = multiply_columns(pencil.m, x);
  return normalized({std::move(x), std::move(kx), std::move(mx)});
}

Trials rayleigh_ritz(const Pencil& pencil, const Dense& basis) {
  const Dense k_basis = multiply_columns(pencil.k, basis);
  const Dense m_basis = multiply_columns(pencil.m, basis);
  const Dense projected = inner_products(basis, pencil.buckling ? m_basis : k_basis);
  const Dense mix = symmetric_eigen((projected + projected.transpose()) / 2).vectors;
  return normalized({combine(basis, mix), combine(k_basis, mix), combine(m_basis, mix)});
}

FoundModes::FoundModes(const Pencil& pencil)
    : pencil_(pencil), x_(pencil.size(), 0), mx_(pencil.size(), 0) {}

void FoundModes::deflate(Dense& x) const {
  add_combination(-1, vectors(), inner_products(mx_.leftCols(size()), x), x);
}

std::vector<ModeQuality> FoundModes::judge(const Trials& trials) const {
  const Eigen::VectorXd finite = trials.values.array().isFinite().select(trials.values, 0.0);
  Dense residual = trials.kx - trials.mx * finite.asDiagonal();
  add_combination(-1, mx_.leftCols(size()), inner_products(vectors(), residual), residual);
  std::vector<ModeQuality> verdicts;
  for (Index j = 0; j < trials.x.cols(); ++j) {
    const double value = trials.values[j];
    const bool lockable = pencil_.has_mass(trials.x.col(j), trials.mx.col(j));
    verdicts.push_back(
        lockable ? pencil_.quality(value, trials.x.col(j), trials.kx.col(j), residual.col(j))
                 : ModeQuality{value, 0, HUGE_VAL, HUGE_VAL});
  }
  return verdicts;
}

void FoundModes::reserve(Index n_modes) {
  if (n_modes <= x_.cols()) return;
  x_.conservativeResize(Eigen::NoChange, n_modes);
  mx_.conservativeResize(Eigen::NoChange, n_modes);
}

void FoundModes::lock(const Trials& trials, Index column) {
  if (size() == x_.cols()) reserve(size() + 8);
  x_.col(size()) = trials.x.col(column);
  mx_.col(size()) = trials.mx.col(column);
  const double value = trials.values[column];
  quality_.push_back(pencil_.quality(value, trials.x.col(column), trials.kx.col(column),
                                     trials.kx.col(column) - value * trials.mx.col(column)));
}

void FoundModes::polish() {
  Dense basis = vectors();
  quality_.clear();
  orthonormalize(pencil_, *this, basis);
  const Trials trials = rayleigh_ritz(pencil_, basis);
  for (Index j = 0; j < trials.x.cols(); ++j) lock(trials, j);
}

Coefficients orthonormalize(const Pencil& pencil, const FoundModes& found, DenseIn v, Dense& w) {
  Coefficients result{Dense::Zero(v.cols(), w.cols()), Dense::Identity(w.cols(), w.cols())};
  found.deflate(w);
  constexpr int most_passes = 6;
  for (int pass = 0; pass < most_passes && w.cols() > 0; ++pass) {
    found.deflate(w);
    const Dense weighted = multiply_columns(pencil.metric(), w);
    const Dense along = inner_products(v, weighted);
    add_combination(-1, v, along, w);
    add_combination(1, along, result.across, result.along);
    Dense gram = inner_products(w, weighted);
    // Where a column lay mostly in V, what is left of it is mostly rounding: go round again.
    const bool cancelled =
        (along.colwise().squaredNorm().transpose().array() > gram.diagonal().array()).any();
    if (cancelled) gram = inner_products(w, multiply_columns(pencil.metric(), w));
    if (normalize_block(gram, pass == 0, w, result.across) && !cancelled) break;
  }
  return result;
}

void orthonormalize(const Pencil& pencil, const FoundModes& found, Dense& w) {
  orthonormalize(pencil, found, Dense(w.rows(), 0), w);
}

}  // namespace perfora
