// Eigenproblems with known answers, and the checks that every answer must pass.
#pragma once

#include <Eigen/Core>
#include <random>

#include "solvers/eigenvalues/checked_eigensolve.hpp"
#include "support/testing.hpp"

namespace perfora::testing {

using Values = std::vector<double>;

struct Problem {
  BlockMatrix k;
  BlockMatrix m;
  Values exact;  // the finite eigenvalues, ascending; for buckling, the positive ones
};

BlockMatrix sparse_of(const Eigen::MatrixXd& a, int block = 1);
BlockMatrix diagonal_matrix(const Values& diagonal);
BlockMatrix scaled(BlockMatrix a, double factor);

// Unit masses in a ring: `diagonal` on the diagonal of K, and −1 to both neighbours.
Problem ring(Index n, double diagonal);

// The square of the five-point Laplacian on nx by ny points: a simply supported plate, or beam.
Problem supported_plate(Index nx, Index ny);

// K = Xᵀ diag(k) X and M = Xᵀ diag(m) X for a random X, so the eigenvalues are the ratios k/m.
Problem congruent(const Values& k, const Values& m, std::mt19937& random);

// Solves, and checks the values against the exact ones and the vectors against the matrices.
EigenSolution check_solution(const std::string& spec, const Problem& problem,
                             const EigenRequest& request, double tolerance = 1e-8,
                             const std::string& factorization = "auto");

Offset figure_of(const EigenSolution& solution, std::string_view name);

Names eigensolver_names();

}  // namespace perfora::testing
