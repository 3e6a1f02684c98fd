#pragma once

#include "shape/geometry/domain/domain.hpp"

namespace perfora {

// Makes borders of the geometry's lines where they lie in the metal, and crossings where they lie
// over a hole. A border that a line runs along gains its names. Throws InputError if a line misses
// the metal.
void add_lines(Domain& domain, const Geometry& geometry);

}  // namespace perfora
