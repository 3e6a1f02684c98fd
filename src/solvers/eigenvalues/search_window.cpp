#include "solvers/eigenvalues/search_window.hpp"

#include <algorithm>
#include <cmath>

namespace perfora {
namespace {

// With M scaled to a unit diagonal, an eigenvalue of M smaller than this is no mass at all.
constexpr double negligible_mass = 1e-11;

// A buckling factor this many times the smallest of either sign is owed to rounding in Kg.
constexpr double farthest_factor = 1e8;

NumericalError indefinite_mass(std::string_view sign) {
  return NumericalError("the mass matrix is not positive semi-definite: {}", sign);
}

// The rank of M, which is the number of finite eigenvalues.
Index checked_mass_rank(const Pencil& pencil, ShiftedFactor& factor, const EigenRequest& request) {
  const std::vector<double> diagonal = diagonal_of(pencil.m);
  bool is_diagonal = true;
  for_each_upper_entry(pencil.m, [&](Index i, Index j, double value) {
    if (i == j && value < 0) {
      throw indefinite_mass(fmt::format("its diagonal entry {} is negative", i + 1)).at_row(i);
    }
    if (i == j || value == 0) return;
    is_diagonal = false;
    if (diagonal[i] == 0 || diagonal[j] == 0) {
      throw indefinite_mass(
          fmt::format("its entry ({}, {}) couples a row without mass", i + 1, j + 1));
    }
  });
  const auto n_with_mass = static_cast<Index>(pencil.size() - std::ranges::count(diagonal, 0.0));
  const Index most_wanted = request.range ? most_modes : request.n_modes;
  // The exact rank costs a factorization, and matters only to a search that could come near it.
  constexpr Index vectors_a_wanted_mode = 10;
  constexpr Index spare_vectors = 300;
  const bool is_ample = n_with_mass > vectors_a_wanted_mode * most_wanted + spare_vectors;
  if (is_diagonal || (request.trust_mass && is_ample)) return n_with_mass;
  const auto n_below = [&](double level) {
    std::vector<double> added = diagonal;
    for (double& entry : added) entry = entry == 0 ? 1 : -level * entry;
    return factor.count_in_mass(added);
  };
  const Index n_null = n_below(negligible_mass);
  // Looser on this side, since a singular M from a file has only its printed digits.
  if (const Index n_negative = n_null > 0 ? n_below(-1e3 * negligible_mass) : 0) {
    throw indefinite_mass(fmt::format("{} of its eigenvalues are negative", n_negative));
  }
  return n_with_mass - n_null;
}

// Goes down from just below zero until no eigenvalue is left below.
void find_definite_shift(const Pencil& pencil, ShiftedFactor& factor, double zero_band,
                         SearchWindow& window) {
  constexpr int most_steps = 16;
  for (int step = 0; step < most_steps; ++step) {
    try {
      window.start = factor.count(-zero_band - pencil.least_shift() * std::pow(100.0, step));
    } catch (const NumericalError& error) {
      if (step < 3 || window.rank == pencil.size()) continue;
      NumericalError shared(
          "K and M are singular together: some motion has neither stiffness nor mass{}",
          error.row ? fmt::format(" (see row {})", *error.row + 1) : "");
      shared.row = error.row;
      throw NumericalError(shared);
    }
    window.definite_shift = window.start.shift;
    if (window.start.n_below == 0) return;
    window.has_negative = step > 0;  // the first shift may still be within the rounding of K
  }
  throw IndefiniteStiffness(
      "the stiffness matrix is not positive definite among the unknowns that have no mass");
}

void fit_to_range(const Pencil& pencil, ShiftedFactor& factor, EigenRange range,
                  SearchWindow& window) {
  // A little wider, since users give known eigenvalues as ends; and short of overflow.
  const auto widened = [&](double end, int side) {
    const double limited = std::min(end, 1e40 * pencil.scale());
    return limited + side * (1e-7 * std::abs(limited) + pencil.least_shift());
  };
  const double low = widened(range.low, -1);
  const double high = widened(range.high, 1);
  window.end = high > window.start.shift ? factor.count(high, Direction::up) : window.start;
  // From the bottom of the spectrum the methods converge faster than from inside it.
  if (low > window.start.shift && factor.count(low).n_below > 0) window.start = factor.count(low);
  window.n_wanted = std::max(0, std::min(window.end->n_below, window.rank) - window.start.n_below);
  if (window.n_wanted > most_modes) {
    throw InputError("the range holds {} modes, and the limit is {}. Narrow it.",
                     with_commas(window.n_wanted), with_commas(most_modes));
  }
}

// The smallest |λ|, roughly and from above, by the power method. Infinite where M is zero.
double smallest_factor(Pencil& pencil, ShiftedFactor& factor) {
  Dense x = pencil.random_vectors(1);
  double growth = 0;
  for (int step = 0; step < 4; ++step) {
    const Dense load = multiply_columns(pencil.m, x);
    x = factor.solve(load);
    growth = std::sqrt(x.col(0).dot(load.col(0)));  // ‖x‖ in the norm of K
    if (!(growth > 0)) return HUGE_VAL;
    x /= growth;
  }
  return 1 / growth;
}

// Starts at the highest shift known to lie below all positive factors. Seen from there, the
// negative ones are all farther away than zero, however small they are.
SearchWindow buckling_window(Pencil& pencil, ShiftedFactor& factor, Index n_modes) {
  SearchWindow window{.start = factor.factor(0), .rank = pencil.size()};
  if (window.start.n_below > 0) {
    throw IndefiniteStiffness("the stiffness matrix is not positive definite, as buckling needs");
  }
  const double smallest = smallest_factor(pencil, factor);
  if (std::isinf(smallest)) return window;
  // An odd multiple keeps the shifts off the eigenvalues of tidy examples.
  for (double multiple = 0.937 * farthest_factor / std::pow(20.0, 5);
       multiple < farthest_factor && window.n_wanted < n_modes; multiple *= 20) {
    const Inertia inertia = factor.count(multiple * smallest);
    if (inertia.n_below == 0) window.start = inertia;
    window.n_wanted = std::min(inertia.n_below, n_modes);
  }
  window.definite_shift = window.start.shift;
  return window;
}

}  // namespace

SearchWindow find_window(Pencil& pencil, ShiftedFactor& factor, const EigenRequest& request) {
  if (pencil.buckling) return buckling_window(pencil, factor, request.n_modes);
  SearchWindow window{.n_wanted = request.n_modes,
                      .rank = checked_mass_rank(pencil, factor, request)};
  if (!request.range && request.n_modes > window.rank) {
    throw InputError("{} modes were asked for, but there are only {}{}. Ask for no more than that.",
                     request.n_modes, window.rank,
                     window.rank < pencil.size() ? " finite eigenvalues, as M is singular" : "");
  }
  find_definite_shift(pencil, factor, request.zero_band, window);
  if (const auto range = request.range)
    fit_to_range(pencil, factor, {range->low - request.zero_band, range->high + request.zero_band},
                 window);
  return window;
}

}  // namespace perfora
