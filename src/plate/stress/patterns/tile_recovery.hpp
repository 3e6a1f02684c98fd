#pragma once

#include "plate/stress/state.hpp"
#include "plate/system/junctions/tile_loads.hpp"

// The ordinary recovery of stresses is linear, and the same in every tile. So it is run on the one
// tile for a few trial displacements, and kept as a matrix.

namespace perfora {

struct TileRecovery {
  Sparse stress;  // three rows a node
  Sparse shear;   // two rows a node; none for the membrane
};

// Made when it is first asked for, which must be outside any parallel loop.
const TileRecovery& tile_recovery(const Junctions& junctions, Field field);

// What each shape of load adds, with the displacements held at zero.
struct StressesOfLoads {
  Columns stress;
  Columns shear;
};
StressesOfLoads stresses_of_loads(const Junctions& junctions, const TileLoads& loads, Field field);

// The reactions of the springs on the hole: to a state's displacements, and to a shape of load that
// moves their grounded ends.
void add_spring_reactions(const Junctions& junctions, Field field, PlateState& state);
void add_pull_of_ground(const Junctions& junctions, const TileLoads& loads, Index shape,
                        Field field, PlateState& state);

// All zeros.
PlateState state_at_rest(const Plate& tile);

}  // namespace perfora
