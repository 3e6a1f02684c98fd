#pragma once

#include "shape/geometry/domain/domain.hpp"

namespace perfora {

// `points` on or very near a border become vertices, and those inside the metal inner points.
// Throws InputError where holes overlap, or where the metal pinches to nothing.
Domain make_domain(const Geometry& geometry, std::span<const Point> points = {});

}  // namespace perfora
