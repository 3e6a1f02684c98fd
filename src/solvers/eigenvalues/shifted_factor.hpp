// The factorization of K − μM, for one shift μ at a time, and every count of pivots made so far.
#pragma once

#include "solvers/eigenvalues/pencil.hpp"
#include "solvers/matrix/solver.hpp"

namespace perfora {

// By Sylvester's law: n_below eigenvalues lie below the shift (for buckling: and above zero).
struct Inertia {
  double shift = 0;
  Index n_below = 0;
};

enum class Direction { down = -1, up = 1 };

class ShiftedFactor {
 public:
  ShiftedFactor(Pencil& pencil, Spec spec, const Hints& hints);

  // No factorization here pivots, so a shift that meets a zero or tiny pivot is nudged.
  Inertia factor(double shift, Direction nudge = Direction::down);
  // The same, but a count made before is not made again.
  Inertia count(double shift, Direction nudge = Direction::down);
  const std::vector<Inertia>& counts() const { return counts_; }

  // The number of negative eigenvalues of M + diag(added).
  Index count_in_mass(In added);

  // (K − μM)⁻¹ B, at the shift last factored.
  Dense solve(const Dense& b);

  Costs costs() const;
  Index n_factorizations() const { return n_factorizations_; }
  double seconds() const { return seconds_; }

 private:
  Index factor_matrix();
  double probe(double shift);
  Dense solve_once(const Dense& b);

  Pencil& pencil_;
  Spec spec_;
  Hints hints_;
  BlockMatrix matrix_;  // has room for the entries of both K and M
  std::unique_ptr<Factorization> factorization_;
  std::optional<Inertia> current_;
  bool refine_ = false;
  std::vector<Inertia> counts_;
  std::map<double, Inertia> by_shift_asked_;
  Index n_factorizations_ = 0;
  double seconds_ = 0;
};

}  // namespace perfora
