// Products with a set of long vectors, which are the columns of a dense matrix.
#pragma once

#include <Eigen/Core>

#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

using Dense = Eigen::MatrixXd;
using DenseIn = const Eigen::Ref<const Dense>&;
using DenseOut = Eigen::Ref<Dense>;

// Aᵀ B
Dense inner_products(DenseIn a, DenseIn b);

// A C
Dense combine(DenseIn a, DenseIn c);

// Y += factor A C
void add_combination(double factor, DenseIn a, DenseIn c, DenseOut y);

// A X
Dense multiply_columns(const BlockMatrix& a, DenseIn x);

}  // namespace perfora
