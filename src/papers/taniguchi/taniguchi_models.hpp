// Four of the models of Taniguchi's Table 1. The paper does not give their geometry; these were
// recovered from its condition numbers. Each is a square of square cells. Its matrix is scalar and
// covers the free nodes, x running fastest; its load is 1 in y at each node.
#pragma once

#include "papers/test_system.hpp"

namespace perfora {

// The truss, the constant-strain triangles, the frame and the numeric model, held all round.
std::vector<TestSystem> taniguchi_models();

// The second of them with n_cells × n_cells cells, held on one to four sides.
TestSystem constant_strain_model(Index n_cells, int n_held_sides);

}  // namespace perfora
