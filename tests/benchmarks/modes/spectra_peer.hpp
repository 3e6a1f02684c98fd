#pragma once

#include "modal/checked_eigensolve.hpp"

namespace perfora {

// The lowest modes by Spectra's shift-and-invert Lanczos on CHOLMOD's factor of a definite K, with
// no Sturm check. Only the values, the vectors and the number of solves are filled in.
EigenSolution solve_with_spectra(const BlockMatrix& k, const BlockMatrix& m, Index n_modes);

}  // namespace perfora
