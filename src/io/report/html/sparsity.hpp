#pragma once

#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

// Where a matrix has blocks, in both triangles, as a square SVG of bounded size.
std::string sparsity_svg(const BlockMatrix& a);

}  // namespace perfora
