#pragma once

#include "plate/system/junctions/tile_loads.hpp"

namespace perfora {

// The mean slope and the mean force in each cell of a kind, which is all that buckling and large
// deflection need of cells so small. Rows go cell by cell: (x, y), or (xx, yy, xy).
class CellMeans {
 public:
  CellMeans() = default;
  CellMeans(const Junctions& junctions, Index kind_number);

  Index n_cells() const { return count_of(areas); }
  // The forces of each sector's and each shape's heat, with the unknowns held at zero.
  Columns forces_of_heat(const TileLoads& loads) const;
  // The forces of the strains (εxx, εyy, 2 εxy).
  Columns forces_of(const Columns& strains) const;
  // The area times N a, for the slopes a. One column of forces may serve all of those.
  Columns pull(ColumnsIn cell_forces, const Columns& cell_slopes) const;
  // The mean over the metal, of rows that go so many a cell.
  Columns mean_of(const Columns& by_cell) const;
  // Two rows: the mean slope under each of some shapes, which are fine unknowns in bending.
  Columns tilts_of(const Columns& shapes) const { return mean_of(times(slopes, shapes)); }

  Sparse slopes;  // from the kind's fine unknowns in bending
  Sparse forces;  // and from those in the plane
  std::vector<double> areas;

 private:
  Section section_;
  int n_sectors_ = 0;
  struct TileCell {
    int sector = 0;
    Index number = 0;
    int n_corners = 4;
  };
  std::vector<TileCell> cells_;
};

// Von Kármán's strain is the same if a plate is tilted by the slope g, and this is added to its
// displacements in the plane: (u, v) = g (w − ½ g·x) and rz = −½ g·(rx, ry).
inline Triple shift_of_tilt(Point g, Point x, const Triple& bent) {
  const double height = bent[0] - dot(g, x) / 2;
  return {g.x * height, g.y * height, -(g.x * bent[1] + g.y * bent[2]) / 2};
}

}  // namespace perfora
