// Four of the models of Taniguchi's Table 1. The paper does not give their geometry; these were
// recovered from its condition numbers. Each is a square of square cells, held all round.
#pragma once

#include "matrix/block_matrix.hpp"

namespace perfora {

struct TaniguchiModel {
  std::string name;
  BlockMatrix k;             // scalar, over the free nodes, x running fastest
  std::vector<double> load;  // 1 in y at each node
};

// The truss, the constant-strain triangles, the frame and the numeric model.
std::vector<TaniguchiModel> taniguchi_models();

}  // namespace perfora
