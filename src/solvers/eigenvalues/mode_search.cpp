#include "solvers/eigenvalues/mode_search.hpp"

#include <algorithm>
#include <cmath>

#include "core/machine.hpp"

namespace perfora {
namespace {

// Inertia cannot be trusted to tell on which side of a shift this near the eigenvalue lies.
double uncertainty(const ModeQuality& mode) {
  const double unconverged = mode.backward_error < locking_floor ? 0 : mode.relative;
  return 2 * mode.noise + std::abs(mode.value) * std::clamp(unconverged, 1e-10, 2e-5);
}

}  // namespace

ModeSearch::ModeSearch(Pencil& matrices, ShiftedFactor& shifted, const SearchWindow& wanted,
                       double residual_tolerance, std::size_t memory_limit)
    : pencil(matrices),
      factor(shifted),
      window(wanted),
      found(matrices),
      tolerance(residual_tolerance),
      memory_limit_(memory_limit) {
  require_vectors(0);
  found.reserve(window.n_wanted);
}

Index ModeSearch::n_found_below(double shift) const {
  return static_cast<Index>(std::ranges::count_if(found.quality(), [&](const ModeQuality& mode) {
    return mode.value > window.start.shift && mode.value < shift;
  }));
}

Index ModeSearch::n_unfound(Inertia inertia) const {
  return std::min(inertia.n_below, window.rank) - window.start.n_below -
         n_found_below(inertia.shift);
}

double ModeSearch::clear_of_modes(double shift, Direction direction) const {
  constexpr double clearance = 1.5;  // of the uncertainty: over 1, so that each move is final
  bool moved = true;
  while (moved) {
    moved = false;
    for (const ModeQuality& mode : found.quality()) {
      if (std::abs(mode.value - shift) >= uncertainty(mode)) continue;
      shift = mode.value + static_cast<int>(direction) * clearance * uncertainty(mode);
      moved = true;
    }
  }
  return shift;
}

Index ModeSearch::check_at(Inertia cut) {
  const Index n_found = n_found_below(cut.shift);
  sturm_ = {n_found + n_unfound(cut), n_found};
  if (sturm_.found > sturm_.expected) {
    throw NumericalError(
        "the Sturm check failed: {} modes were found below {:g}, where inertia counts {}",
        sturm_.found, cut.shift, sturm_.expected);
  }
  return sturm_.expected - sturm_.found;
}

Index ModeSearch::n_missing_in_range() {
  if (window.n_wanted == 0) return 0;
  window.end = factor.count(clear_of_modes(window.end->shift, Direction::up), Direction::up);
  return check_at(*window.end);
}

Index ModeSearch::n_missing() {
  if (!pencil.buckling) {
    window.start = factor.count(clear_of_modes(window.start.shift, Direction::down));
  }
  if (window.end) return n_missing_in_range();
  const Index shortfall = window.n_wanted - found.size();
  if (shortfall > 0 || window.n_wanted == 0) return std::max(shortfall, 0);

  std::vector<ModeQuality> modes = found.quality();
  std::ranges::sort(modes, {}, &ModeQuality::value);
  const ModeQuality& last = modes[window.n_wanted - 1];
  const auto missing_below = [&](double shift, Direction side) {
    return check_at(factor.count(clear_of_modes(shift, side), side));
  };
  // The cut goes just above the last mode. If a crowd of eigenvalues shares that mode's value, as
  // in the identity, it goes closer, and then just below: any of the crowd will do.
  constexpr Index crowd = 24;
  const double margin = 1e-4 * std::abs(last.value) + (last.is_zero() ? pencil.least_shift() : 0);
  for (const double cut : {last.value + margin, last.value}) {
    const Index n_left = missing_below(cut, Direction::up);
    if (n_left + sturm_.found - window.n_wanted <= crowd || n_left == 0) return n_left;
  }
  return std::min(missing_below(last.value, Direction::down), window.n_wanted);
}

Inertia ModeSearch::safe_shift() const {
  Inertia best = window.start;
  for (const Inertia& inertia : factor.counts()) {
    if (inertia.shift > best.shift && n_unfound(inertia) <= 0 &&
        clear_of_modes(inertia.shift, Direction::up) == inertia.shift) {
      best = inertia;
    }
  }
  return best;
}

// The lowest shift known to have an unfound eigenvalue below it; one is sought if none is known.
Inertia ModeSearch::unsafe_shift(Inertia safe) {
  std::optional<Inertia> best;
  for (const Inertia& inertia : factor.counts()) {
    if (inertia.shift > safe.shift && n_unfound(inertia) > 0 &&
        (!best || inertia.shift < best->shift) &&
        clear_of_modes(inertia.shift, Direction::up) == inertia.shift) {
      best = inertia;
    }
  }
  if (best) return *best;
  double step = std::max(0.7 * std::abs(safe.shift), pencil.least_shift());
  for (; step < 1e40 * pencil.scale(); step *= 30) {
    const Inertia inertia = factor.count(clear_of_modes(safe.shift + step, Direction::up));
    if (n_unfound(inertia) > 0) return inertia;
  }
  throw NumericalError("only {} modes were found, and inertia shows no more", found.size());
}

double ModeSearch::closer_shift() {
  constexpr Index most_stalls = 12;
  n_stalls_ = found.size() > std::exchange(n_found_at_stall_, found.size()) ? 1 : n_stalls_ + 1;
  if (n_stalls_ > most_stalls) {
    throw NumericalError("the eigen solver stalled with {} of {} modes found. Try another one.",
                         std::min(found.size(), window.n_wanted - 1), window.n_wanted);
  }
  double high = unsafe_shift(safe_shift()).shift;
  double low = safe_shift().shift;  // that search may have raised it
  for (int step = 0; step < 6; ++step) {
    if (high - low < 1e-11 * std::abs(high) + pencil.least_shift()) break;
    // A little off the middle, where tidy examples have their eigenvalues.
    const double middle = clear_of_modes(low + 0.4937 * (high - low), Direction::up);
    if (middle >= high) break;
    const Inertia inertia = factor.count(middle);
    (n_unfound(inertia) > 0 ? high : low) = inertia.shift;
  }
  return safe_shift().shift;
}

Dense ModeSearch::lock_converged(const Trials& trials) {
  const std::vector<ModeQuality> verdicts = found.judge(trials);
  std::vector<Index> others;
  for (Index j = 0; j < count_of(verdicts); ++j) {
    if (verdicts[j].excess(tolerance, locking_floor) < 1) {
      found.lock(trials, j);
    } else {
      others.push_back(j);
    }
  }
  return trials.x(Eigen::indexing::all, others);
}

void ModeSearch::require_vectors(std::size_t n_vectors) {
  const std::size_t n_in_all = n_vectors + vectors_a_mode * std::max(window.n_wanted, found.size());
  vector_bytes_ = std::max(vector_bytes_, n_in_all * pencil.size() * sizeof(double));
  require_memory("the eigen solver", vector_bytes_ + factor.costs().memory_bytes, memory_limit_);
}

}  // namespace perfora
