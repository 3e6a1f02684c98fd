// A plate as the user draws it.
#pragma once

#include "core/error.hpp"
#include "shape/geometry/pattern.hpp"

namespace perfora {

struct Hole {
  std::string name;   // "bore", or "tubes.12" for a copy
  std::string group;  // "bore", or "tubes"
  Shape shape;
};

struct NamedShape {
  std::string name;
  Shape shape;
};

struct Geometry {
  Shape outline;
  std::vector<Hole> holes;
  std::optional<Shape> clip;
  bool merge_holes = false;
  std::vector<NamedShape> regions;
  std::vector<Lattice> lattices;  // of the patterns that have one
};

}  // namespace perfora
