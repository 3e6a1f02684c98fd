// Seeded linear systems, and a dense solve to hold the sparse ones to.
#pragma once

#include "solvers/matrix/solver.hpp"

namespace perfora::testing {

// Numbers between -1 and 1.
std::vector<double> random_numbers(std::size_t count, unsigned seed);

// Positive definite, with a ragged skyline, a few far couplings, and rows of unlike scale.
BlockMatrix random_matrix(Index n_nodes, int block, unsigned seed);

// A 5-point matrix with random conductances and a held boundary.
BlockMatrix random_grid_matrix(GridShape grid, unsigned seed);

// By dense Gaussian elimination with row exchanges; b holds vectors one after another.
std::vector<double> dense_solve(const BlockMatrix& a, In b);

// By a solver that must succeed.
std::vector<double> solved(Solver& solver, In b, int n_rhs);

// max |x − truth| / max |truth|
double relative_difference(In x, In truth);

template <class Value>
Value figure_of(const Costs& costs, std::string_view name) {
  return std::get<Value>(find_named(costs.figures, name, "figure").value);
}

}  // namespace perfora::testing
