// What every eigen solver works on. A solver adds modes until n_missing() is zero:
//
//   while (search.n_missing() > 0) { iterate at a shift; lock what has converged; }
//
// n_missing() makes the Sturm check, so no solver can finish with a mode left out.
#pragma once

#include "solvers/eigenvalues/found_modes.hpp"
#include "solvers/eigenvalues/search_window.hpp"

namespace perfora {

// Each mode is kept, with its product with M, and is copied into the answer.
inline constexpr std::size_t vectors_a_mode = 3;

// A backward error at which a mode is locked whatever its residual.
constexpr double locking_floor = 3e-14;

class ModeSearch {
 public:
  ModeSearch(Pencil& matrices, ShiftedFactor& shifted, const SearchWindow& wanted,
             double residual_tolerance, std::size_t memory_limit);

  Pencil& pencil;
  ShiftedFactor& factor;
  SearchWindow window;
  FoundModes found;
  const double tolerance;  // on a mode's relative residual
  Index iterations = 0;
  std::vector<Figure> figures;

  // How many more modes to find. Zero only once the count by inertia agrees.
  Index n_missing();
  SturmCheck sturm() const { return sturm_; }

  // Of the eigenvalues between the window's start and this shift, how many are not yet locked.
  Index n_unfound(Inertia inertia) const;
  // The highest shift so far with nothing unfound below it.
  Inertia safe_shift() const;
  // For a solver that has stalled: a safe shift nearer the lowest unfound eigenvalue, by bisection.
  // Throws NumericalError once many calls in a row have brought no new mode.
  double closer_shift();

  // Locks those of the trials that are modes, and returns the others.
  Dense lock_converged(const Trials& trials);

  // The number of orthonormal vectors that there is room for beside the locked modes.
  Index room() const { return window.rank - found.size(); }
  // Throws MachineError unless so many vectors fit beside the factor and the modes.
  void require_vectors(std::size_t n_vectors);
  std::size_t vector_bytes() const { return vector_bytes_; }

 private:
  Index n_found_below(double shift) const;
  double clear_of_modes(double shift, Direction direction) const;
  Index check_at(Inertia cut);
  Index n_missing_in_range();
  Inertia unsafe_shift(Inertia safe);

  std::size_t memory_limit_;
  std::size_t vector_bytes_ = 0;
  SturmCheck sturm_;
  Index n_stalls_ = 0;
  Index n_found_at_stall_ = 0;
};

}  // namespace perfora
