#include "solvers/eigenvalues/shifted_factor.hpp"

#include <algorithm>
#include <cmath>

#include "core/stopwatch.hpp"
#include "solvers/direct/catalog.hpp"

namespace perfora {
namespace {

// Backward errors of a trial solve. Small pivots make the factor's entries grow, and it shows here.
constexpr double needs_refinement = 2e-15;
constexpr double needs_nudge = 1e-9;
constexpr double useless = 1e-5;

bool same_pattern(const BlockMatrix& a, const BlockMatrix& b) {
  return a.block == b.block && a.row_start == b.row_start && a.column == b.column;
}

BlockMatrix joint_pattern(const BlockMatrix& k, const BlockMatrix& m) {
  if (same_pattern(k, m)) return k;
  std::vector<MatrixEntry> entries;
  for (Index i = 0; i < k.n_nodes(); ++i) {
    for (Offset at = k.row_start[i]; at < k.row_start[i + 1]; ++at) {
      entries.push_back({k.block * i, k.block * k.column[at], 0});
    }
  }
  for_each_upper_entry(m, [&](Index i, Index j, double value) {
    if (value != 0) entries.push_back({i, j, 0});
  });
  return from_upper_entries(k.n_unknowns(), k.block, entries);
}

void add_entry(BlockMatrix& sum, Index i, Index j, double value) {
  const int b = sum.block;
  double* const block = sum.block_at(sum.find(i / b, j / b));
  block[b * (i % b) + j % b] += value;
  if (i != j && i / b == j / b) block[b * (j % b) + i % b] += value;
}

void add_matrix(BlockMatrix& sum, double factor, const BlockMatrix& a) {
  if (same_pattern(sum, a)) {
    for (std::size_t k = 0; k < a.value.size(); ++k) sum.value[k] += factor * a.value[k];
    return;
  }
  for_each_upper_entry(a, [&](Index i, Index j, double value) {
    if (value != 0) add_entry(sum, i, j, factor * value);
  });
}

}  // namespace

ShiftedFactor::ShiftedFactor(Pencil& pencil, Spec spec, const Hints& hints)
    : pencil_(pencil),
      spec_(std::move(spec)),
      hints_(hints),
      matrix_(joint_pattern(pencil.k, pencil.m)) {}

Inertia ShiftedFactor::factor(double shift, Direction nudge) {
  if (const auto known = by_shift_asked_.find(shift); known != by_shift_asked_.end()) {
    shift = known->second.shift;
  }
  if (current_ && current_->shift == shift) return *current_;
  // Zero itself stays: there K is to be positive definite.
  const double reach =
      shift == 0 && pencil_.buckling ? 0 : std::max(std::abs(shift), 1e5 * pencil_.least_shift());
  // Near zero, only the shift keeps a zero on K's diagonal from being a pivot.
  const double last_step = reach > std::abs(shift) && !pencil_.buckling ? 1e2 : 1e-2;
  for (const double step : {0.0, 1e-6, 1e-4, 1e-2, 1e0, 1e2}) {
    if (step > last_step) break;
    const double tried = shift + static_cast<int>(nudge) * step * reach;
    const bool last_try = step == last_step || reach == 0;
    std::ranges::fill(matrix_.value, 0.0);
    add_matrix(matrix_, 1, pencil_.k);
    add_matrix(matrix_, -tried, pencil_.m);
    Index n_below = 0;
    try {
      n_below = factor_matrix();
    } catch (const NumericalError&) {
      if (last_try) throw;
      continue;
    }
    // A definite matrix needs no pivoting, and so no trial.
    const double error = n_below == 0 ? 0 : probe(tried);
    if (error > (last_try ? useless : needs_nudge)) continue;
    refine_ = error > needs_refinement;
    current_ = {tried, n_below};
    if (!by_shift_asked_.contains(tried)) counts_.push_back(*current_);
    return by_shift_asked_[shift] = by_shift_asked_[tried] = *current_;
  }
  current_.reset();
  throw NumericalError("K - {:g} M cannot be factored accurately without pivoting", shift);
}

Inertia ShiftedFactor::count(double shift, Direction nudge) {
  const auto known = by_shift_asked_.find(shift);
  return known == by_shift_asked_.end() ? factor(shift, nudge) : known->second;
}

Index ShiftedFactor::count_in_mass(In added) {
  std::ranges::fill(matrix_.value, 0.0);
  add_matrix(matrix_, 1, pencil_.m);
  for (Index row = 0; row < pencil_.size(); ++row) add_entry(matrix_, row, row, added[row]);
  return factor_matrix();
}

Index ShiftedFactor::factor_matrix() {
  const Stopwatch watch;
  current_.reset();
  ++n_factorizations_;
  if (factorization_) {
    factorization_->refactor(matrix_);
  } else {
    factorization_ = factorize(spec_, matrix_, hints_);
  }
  seconds_ += watch.seconds();
  if (const auto n_negative = factorization_->n_negative_pivots()) return *n_negative;
  throw InputError("{} cannot count negative pivots, as the eigen solvers need. Use auto.",
                   spec_.name);
}

double ShiftedFactor::probe(double shift) {
  const Dense b = multiply_columns(pencil_.metric(), pencil_.random_vectors(1));
  const Dense x = solve_once(b);
  const Dense residual = b - multiply_columns(matrix_, x);
  if (residual.isZero(0)) return 0;
  const double error = pencil_.quality(shift, x.col(0), b.col(0), residual.col(0)).backward_error;
  return std::isfinite(error) ? error : HUGE_VAL;
}

Dense ShiftedFactor::solve_once(const Dense& b) {
  Dense x(b.rows(), b.cols());
  const auto size = static_cast<std::size_t>(b.size());
  if (size == 0) return x;
  std::ignore =
      factorization_->solve({b.data(), size}, {x.data(), size}, static_cast<int>(b.cols()));
  return x;
}

Dense ShiftedFactor::solve(const Dense& b) {
  Dense x = solve_once(b);
  if (refine_) x += solve_once(b - multiply_columns(matrix_, x));
  return x;
}

Costs ShiftedFactor::costs() const {
  Costs costs = factorization_ ? factorization_->costs() : Costs{};
  costs.memory_bytes += matrix_.bytes();
  return costs;
}

}  // namespace perfora
