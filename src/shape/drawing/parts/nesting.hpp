// Which loops of a drawing lie in which.
#pragma once

#include "shape/drawing/joining/loop.hpp"

namespace perfora {

struct LoopContact {
  Index other = 0;
  Point at;
};

struct NestedLoop : DrawnLoop {
  Index parent = -1;  // the smallest loop round it that it does not touch
  std::vector<Index> children;
  std::vector<LoopContact> contacts;  // with the loops that it crosses or touches

  // A circle in a circle may be a countersink.
  bool has_holes() const { return children.size() > (shape.radius > 0 ? 1U : 0U); }
};

struct Nesting {
  std::vector<NestedLoop> loops;   // the largest first
  std::vector<DrawnLoop> repeats;  // that lie on one of those, within the gap, on another layer
};

Nesting nest_loops(std::vector<DrawnLoop> loops, double gap, Effort& effort);

}  // namespace perfora
