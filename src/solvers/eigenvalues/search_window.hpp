// Where in the spectrum the wanted modes lie, and how many they are, found by inertia alone.
#pragma once

#include "solvers/eigenvalues/checked_eigensolve.hpp"
#include "solvers/eigenvalues/shifted_factor.hpp"

namespace perfora {

struct SearchWindow {
  double definite_shift = 0;   // K − μM is positive definite here
  Inertia start;               // the wanted modes are the lowest above this shift
  std::optional<Inertia> end;  // of a range
  Index n_wanted = 0;
  Index rank = 0;  // no more vectors than this can be orthonormal in the pencil's metric
  bool has_negative = false;
};

// Throws where the matrices or the request do not suit, as checked_eigensolve describes.
SearchWindow find_window(Pencil& pencil, ShiftedFactor& factor, const EigenRequest& request);

}  // namespace perfora
