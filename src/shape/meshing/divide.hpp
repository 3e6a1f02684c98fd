#pragma once

#include "shape/geometry/curve.hpp"

namespace perfora {

// The s of a curve's nodes: an even number of steps, each with an equal share of ∫ ds / size_at(s).
std::vector<double> divide(const Curve& curve, const std::function<double(double)>& size_at);

}  // namespace perfora
