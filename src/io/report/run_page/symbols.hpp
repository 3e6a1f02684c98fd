// The symbols of supports and loads, as SVG path data. `at` is in pixels.
#pragma once

#include "plate/model/model.hpp"

namespace perfora {

// Where on the plate a symbol stands.
struct Anchor {
  Point at;
  Point outward;  // from the metal, at an edge; otherwise zero
};

// A direction of the plate, in the picture.
inline Point flipped(Point direction) { return {direction.x, -direction.y}; }

// Straight strokes through `points`, given in a symbol's own axes: x is along `axis`.
std::string strokes(Point at, Point axis, std::initializer_list<Point> points);
std::string cross_at(Point at);
std::string ring(Point at, double radius);
std::string mass_symbol(Point at);

std::string support_symbol(const Support& support, const Anchor& anchor, Point at);
std::string load_symbol(const Load& load, const Anchor& anchor, Point at);

}  // namespace perfora
