// Subspace iteration, after T. Ito, "A method for large-capacity eigenvalue analysis". A few trial
// vectors V go round
//
//   W = (K − μM)⁻¹ M V,   V = the Ritz vectors of (K, M) in the span of W.
//
// The lowest, once converged, are locked and replaced by random ones, and every few iterations the
// shift μ moves up behind them. Added to the paper: W is orthonormalised, a mode must also have a
// small residual, and a shift that inertia shows to have passed an unseen eigenvalue is taken back.
// The classic method is the same loop with a block larger than the number of modes, and no shifts.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "solvers/direct/catalog.hpp"
#include "solvers/eigenvalues/catalog.hpp"
#include "solvers/eigenvalues/methods/ito_rules.hpp"
#include "solvers/eigenvalues/mode_search.hpp"

namespace perfora {
namespace {

// A change of this share of the rounding in K is none.
constexpr double unfelt_noise = 0.02;

// Rounding in a Ritz value this many times the lowest is about 1e-10 of the lowest, which is near
// the tolerance on residuals.
constexpr double widest_spread = 1e6;

struct IterationPlan {
  Index n_vectors = 0;
  std::optional<Index> shift_every;
  double tolerance = 0;  // on an eigenvalue's relative change in one iteration
};

// An unconverged Ritz value.
struct Estimate {
  double value = 0;
  double change = 1;
  double excess = 0;  // its residual over the one that would do
};

class SubspaceIteration {
 public:
  SubspaceIteration(ModeSearch& search, const IterationPlan& plan)
      : search_(search),
        plan_(plan),
        width_(plan.n_vectors),
        shift_(search.window.start.shift),
        loads_(search.pencil.size(), 0) {
    search.require_vectors(9 * std::size_t(std::min(plan.n_vectors, search.room())));
  }

  void run() {
    for (Index n_idle = 0, n_at_shift = 0; search_.n_missing() > 0 && search_.room() > 0;) {
      const Index n_factored = search_.factor.n_factorizations();
      if (n_idle >= patience()) {
        shift_ = search_.closer_shift();
        floor_ = std::min(4 * floor_, locking_floor);
        n_idle = n_at_shift = 0;
      } else if (plan_.shift_every && n_at_shift >= *plan_.shift_every && move_shift()) {
        n_at_shift = 0;
      }
      n_shifts_ += search_.factor.n_factorizations() - n_factored;
      search_.factor.factor(shift_);
      const Index n_before = search_.found.size();
      lock_converged(iterate());
      n_idle = search_.found.size() > n_before ? 0 : n_idle + 1;
      ++n_at_shift;
      if (n_idle == 0) width_ = plan_.n_vectors;
      if (n_idle % 5 == 4) drop_far_vectors();
    }
    search_.figures.push_back({"vectors", Offset{plan_.n_vectors}});
    if (plan_.shift_every) search_.figures.push_back({"shift_every", Offset{*plan_.shift_every}});
    search_.figures.push_back({"shifts", Offset{n_shifts_}});
  }

 private:
  // The iterations without a new mode that count as a stall. Two of Ito's shifts get their chance
  // first; without shifts, slow progress is usual.
  Index patience() const {
    constexpr Index unshifted = 60;
    constexpr Index least = 20;
    constexpr Index longest_shift = 100;
    return plan_.shift_every ? least + 2 * std::min(*plan_.shift_every, longest_shift) : unshifted;
  }

  Trials iterate() {
    Pencil& pencil = search_.pencil;
    const Eigen::Index width = std::min(width_, search_.room());
    const Eigen::Index n_fresh = std::max<Eigen::Index>(width - loads_.cols(), 0);
    loads_.conservativeResize(Eigen::NoChange, width);
    if (n_fresh > 0) {
      Dense fresh = pencil.random_vectors(n_fresh);
      search_.found.deflate(fresh);
      search_.found.deflate(fresh);
      loads_.rightCols(n_fresh) = multiply_columns(pencil.m, fresh);
    }
    Dense w = search_.factor.solve(loads_);
    ++search_.iterations;
    orthonormalize(pencil, search_.found, w);
    return rayleigh_ritz(pencil, w);
  }

  bool wanted(double value) const {
    return std::isfinite(value) &&
           value > (search_.pencil.buckling ? 0 : search_.window.start.shift);
  }

  void lock_converged(const Trials& trials) {
    const std::vector<ModeQuality> verdicts = search_.found.judge(trials);
    std::vector<Index> order(verdicts.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](Index j) { return trials.values[j]; });
    // With eigenvalues on both sides of the start, a low Ritz value may be a mere mixture of them.
    const bool in_order_only = !search_.pencil.buckling && search_.window.start.n_below == 0;

    const std::vector<double> previous = std::exchange(values_, {});
    estimates_.clear();
    std::vector<Index> kept;
    for (Index place = 0; place < count_of(order); ++place) {
      const ModeQuality& mode = verdicts[order[place]];
      double step = place < count_of(previous) ? std::abs(mode.value - previous[place]) : HUGE_VAL;
      if (!in_order_only) {
        for (const double value : previous) step = std::min(step, std::abs(mode.value - value));
      }
      const double change = step <= unfelt_noise * mode.noise ? 0 : step / std::abs(mode.value);
      const double excess = mode.excess(search_.tolerance, floor_);
      if ((kept.empty() || !in_order_only) && excess < 1 &&
          (change < plan_.tolerance || (mode.is_zero() && step <= mode.noise))) {
        search_.found.lock(trials, order[place]);
        continue;
      }
      kept.push_back(order[place]);
      values_.push_back(mode.value);
      if (wanted(mode.value)) estimates_.push_back({mode.value, std::min(1.0, change), excess});
    }
    loads_ = trials.mx(Eigen::indexing::all, kept);
  }

  // Rounding in the largest Ritz value keeps far smaller ones from converging. The block then
  // narrows until the next mode is locked.
  void drop_far_vectors() {
    if (estimates_.empty()) return;
    const double far =
        widest_spread * (std::abs(estimates_.front().value) + search_.pencil.least_shift());
    const auto n_near =
        static_cast<Index>(std::ranges::upper_bound(values_, far) - values_.begin());
    if (n_near < count_of(values_)) width_ = n_near;
  }

  // Ito's rule. The highest Ritz value is the least reliable, so the one below it stands for c.
  bool move_shift() {
    if (estimates_.empty()) return false;
    const Estimate& lowest = estimates_.front();
    const Estimate& outer = estimates_[estimates_.size() - (estimates_.size() > 2 ? 2 : 1)];
    const Index n_iterations = *plan_.shift_every;
    const double rate = std::min(ito_rate(lowest.change, plan_.tolerance, n_iterations),
                                 std::pow(std::max(lowest.excess, 1.0), -1.0 / n_iterations));
    double shift = ito_shift(lowest.value, outer.value, rate);
    // Where all the estimates are copies of one eigenvalue, the rule lands on it, and a factor
    // without pivoting is inaccurate there. Only a stall may bring the shift this close.
    const double margin = 1e-6 * std::abs(lowest.value);
    if (outer.value - lowest.value < margin / 100) {
      if (std::abs(shift_ - lowest.value) < 2 * margin) return false;
      shift = lowest.value - margin;
    }
    constexpr int most_retreats = 8;
    for (int retreat = 0; retreat < most_retreats; ++retreat) {
      const Inertia inertia = search_.factor.count(shift);
      const auto n_seen = std::ranges::count_if(
          estimates_, [&](const Estimate& estimate) { return estimate.value < inertia.shift; });
      if (search_.n_unfound(inertia) <= n_seen) {
        shift_ = inertia.shift;
        return true;
      }
      shift = (inertia.shift + search_.safe_shift().shift) / 2;
    }
    shift_ = search_.safe_shift().shift;
    return true;
  }

  ModeSearch& search_;
  IterationPlan plan_;
  Index width_;
  double shift_;
  Index n_shifts_ = 1;    // factorizations, the first and those taken back included
  double floor_ = 2e-15;  // the backward error that counts as converged; it grows with each stall
  Dense loads_;           // M V
  std::vector<double> values_;
  std::vector<Estimate> estimates_;  // those of the values that lie above the start
};

// The bandwidth of a band matrix whose factor would be as large as this one.
double mean_bandwidth(const ModeSearch& search) {
  return static_cast<double>(factor_entries(search.factor.costs())) / search.pencil.size();
}

void solve_with_shifts(ModeSearch& search, const Options& options) {
  const double bandwidth = mean_bandwidth(search);
  const Index n_vectors = options.count("vectors").value_or(ito_vectors(bandwidth));
  const Index shift_every =
      options.count("shift_every")
          .value_or(ito_shift_every(bandwidth, n_vectors, search.window.n_wanted));
  SubspaceIteration(search, {n_vectors, shift_every, *options.number("tolerance")}).run();
}

void solve_without_shifts(ModeSearch& search, const Options& options) {
  const Index n_modes = search.window.n_wanted;
  const Index n_vectors = options.count("vectors").value_or(std::min(2 * n_modes, n_modes + 8));
  SubspaceIteration(search, {n_vectors, std::nullopt, *options.number("tolerance")}).run();
}

OptionSpec vectors_option(std::string help) {
  return {"vectors", OptionSpec::Kind::count, "auto", std::move(help), 0, 2 * most_modes + 1};
}

OptionSpec tolerance_option() {
  return {"tolerance",
          OptionSpec::Kind::number,
          "1e-6",
          "an eigenvalue has settled when an iteration changes it by less than this fraction",
          0,
          1};
}

}  // namespace

EigensolverEntry subspace_entry() {
  return {"subspace",
          "Ito's subspace iteration, with shifts and few vectors",
          {vectors_option("trial vectors (by Ito's rule, from the bandwidth)"),
           {"shift_every", OptionSpec::Kind::count, "auto", "iterations a shift (by Ito's rule)"},
           tolerance_option(),
           residual_option()},
          solve_with_shifts};
}

EigensolverEntry subspace_classic_entry() {
  return {"subspace-classic",
          "subspace iteration without shifts",
          {vectors_option("trial vectors (for N modes, the lesser of 2N and N + 8)"),
           tolerance_option(), residual_option()},
          solve_without_shifts};
}

}  // namespace perfora
