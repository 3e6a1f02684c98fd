// Dense symmetric eigenproblems, by LAPACK. Only upper triangles are read.
#pragma once

#include "solvers/matrix/dense_products.hpp"

namespace perfora {

struct EigenPairs {
  Eigen::VectorXd values;  // ascending
  Dense vectors;
};

// A x = λ x, with xᵀx = 1. Throws NumericalError if A is not finite.
EigenPairs symmetric_eigen(Dense a);

// A x = λ B x, with xᵀ B x = 1. Throws NumericalError unless B is positive definite.
EigenPairs symmetric_eigen(Dense a, Dense b);

}  // namespace perfora
