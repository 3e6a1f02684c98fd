// A straight line through a mesh, as the cells whose corners it parts.
#pragma once

#include "plate/system/plate.hpp"

namespace perfora {

// Where a cut enters or leaves a cell.
struct SideCrossing {
  int side = 0;
  double fraction = 0;  // of the way along that side
  double along = 0;     // the distance from the cut's start
  Index neighbour = -1;

  Point place_in(const ElementCell& cell) const {
    return cell.corner[side] + fraction * cell.side(side);
  }
};

struct CutCell {
  Index cell = 0;
  std::array<bool, 4> on_left{};  // of each corner
  SideCrossing in;
  SideCrossing out;
  // The stretch that lies between the cut's ends, as distances from its start.
  double start = 0;
  double end = 0;
  bool is_whole = false;  // the cut goes right through, and does not end in it
};

struct Cut {
  Point from;
  Point along;                 // a unit vector
  std::vector<CutCell> cells;  // ascending
  double length = 0;           // of its metal
  double area = 0;
  double first = 0;  // how far it reaches, as distances from its start
  double last = 0;
  double band = 0;            // within which a node lies on the line
  bool line_is_left = false;  // and so is such a node

  // To the left of the line.
  double offset(Point p) const;
  bool has_on_left(Point p) const { return offset(p) == 0 ? line_is_left : offset(p) > 0; }
  // Where it parts two points, as a fraction of the way from the first; nothing if it does not.
  std::optional<double> parts(Point a, Point b) const;
  Point at(double distance) const { return from + distance * along; }
  bool goes_through(Index cell) const;
};

// A line along the sides of cells takes those on one hand: where there is more metal, or else where
// it is thinner. Its length is 0 if it crosses no metal.
Cut cut_between(const Plate& plate, Point from, Point to);
// For a line that crosses several meshes, which must all take the same hand.
Cut cut_in_left_cells(const Plate& plate, Point from, Point to);

}  // namespace perfora
