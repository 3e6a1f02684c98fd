#pragma once

#include "plate/stress/state.hpp"

namespace perfora {

// A node of a free edge, once its moments are final.
struct EdgeStation {
  Index edge = 0;
  int end = 0;  // 0 at the edge's start, 1 at its end
  Index site = 0;
  double turning = 0;      // n · dβ/ds, for the outward normal n and β = (ry, −rx)
  double free_strain = 0;  // from heat; in bending, a curvature
  double applied = 0;      // the transverse load for a unit length
  bool on_mirror = false;
};

// Adds to the state's edge_shear, for consecutive nodes of one smooth edge.
void find_edge_shear(const Plate& plate, const std::vector<EdgeStation>& stations, bool closed,
                     PlateState& state);

}  // namespace perfora
