// Nogi's test problems: schemes on n × n inner points, x running fastest, with a held boundary.
// Their right-hand side is 1 at every point.
#pragma once

#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

// Finite differences for −u_xx − ky u_yy.
BlockMatrix five_point_scheme(Index n, double ky);

// The same by bilinear elements, times 3/2.
BlockMatrix nine_point_scheme(Index n, double ky);

// Equilateral triangles on a rhombus: 6 at the centre, and −1 to the four sides and along the
// falling diagonal. A stand-in, as the paper shows its own domain only in a figure.
BlockMatrix seven_point_scheme(Index n);

}  // namespace perfora
