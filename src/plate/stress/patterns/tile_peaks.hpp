#pragma once

#include "plate/stress/patterns/tile_lines.hpp"
#include "plate/stress/static_result.hpp"
#include "plate/stress/trust/joints.hpp"

// The peaks in a pattern, by the ordinary search in each tile. These functions raise those of a
// result that has the ordinary mesh's already.

namespace perfora {

// Reads every tile and its lines. Throws JunctionsFallShort if the cuts had too few shapes.
void read_tiles(const Plate& whole, const std::shared_ptr<const TileStates>& states,
                TileLines& lines, StaticResult& result);

// Only for the plate's peak stress and its deflection, at a step on the way to the whole load.
void read_worst_tiles(const TileStates& states, StaticResult& result);

// The steps of that, for one tile's own result, and for one hole.
std::vector<Joint> joints_of_tile(const TileStates& states);  // the corners of its hole
void shift_peaks(StaticResult& in_tile, Point center);
void raise_by_tile(const Plate& whole, Index zone, const StaticResult& in_tile,
                   StaticResult& result);
void raise_by_hole(const Parts& parts, Index label, const Peak& peak, double principal,
                   StaticResult& result);

// The tiles with the highest values, the highest first.
std::vector<Index> highest_tiles(In values, Index count);

// At every node of some tiles, one tile after another.
std::vector<PointValues> values_in_tiles(const TileStates& states, std::span<const Index> tiles);

}  // namespace perfora
