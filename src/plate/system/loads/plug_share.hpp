// The part of a hole that lies under a loaded region.
#pragma once

#include "plate/system/plate.hpp"

namespace perfora {

using AreaVisitor = std::function<void(Point, double area)>;

// Points of integration over what lies inside both a polygon, given by its sides in any order, and
// any of the shapes. With no shapes, over the whole polygon.
void integrate_overlap(const std::vector<Curve>& polygon, const std::vector<const Shape*>& shapes,
                       const AreaVisitor& visit);

}  // namespace perfora
