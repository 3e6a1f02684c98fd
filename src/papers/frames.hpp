// Plane frames of rigidly joined Euler–Bernoulli members with EA = 1. A node has u, v and θ.
#pragma once

#include <array>

#include "core/point.hpp"
#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

// The 6 × 6 stiffness of a member that runs along `span`.
std::array<double, 36> frame_member(Point span, double bending_stiffness);

struct VibratingFrame {
  BlockMatrix k;
  BlockMatrix m;
};

// A stand-in for Ito's frame of 100 unknowns: 2 bays and 11 storeys of unit members on a fixed
// base, with EI = 0.001, and at each of the 33 nodes a mass of 1 and a rotary inertia of 0.01.
VibratingFrame ito_frame();

}  // namespace perfora
