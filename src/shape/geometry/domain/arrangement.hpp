// Curves cut wherever they meet, so that the pieces touch only at their ends.
#pragma once

#include "shape/geometry/curve.hpp"

namespace perfora {

struct Stroke {
  Curve curve;
  Index figure = 0;  // strokes of one figure are known to meet only at their ends
};

struct StrokePiece {
  Curve curve;
  Index from = 0;  // vertices
  Index to = 0;
  Index stroke = 0;  // where strokes run together, the first of them
};

struct Arrangement {
  std::vector<Point> vertices;
  std::vector<StrokePiece> pieces;
};

// Strokes are also cut at those of `marks` that lie on them.
Arrangement arrange(const std::vector<Stroke>& strokes, std::span<const Point> marks,
                    double tolerance);

}  // namespace perfora
