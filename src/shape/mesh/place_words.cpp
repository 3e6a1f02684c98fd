#include "shape/mesh/place_words.hpp"

#include <fmt/core.h>

#include "shape/geometry/box_tree.hpp"

namespace perfora {
namespace {

constexpr double steps_in_plate = 1000;  // about a pixel of a picture of the whole plate
constexpr double steps_in_hole = 50;     // enough to tell where on a hole's edge a peak lies

}  // namespace

PlaceWords::PlaceWords(double span) : span_(span), finest_(span / steps_in_plate) {}

PlaceWords::PlaceWords(const Mesh& mesh) : PlaceWords(box_around(mesh.nodes).diagonal()) {
  for (const Opening& hole : mesh.parts.openings) {
    if (hole.area > 0) finest_ = std::min(finest_, std::sqrt(hole.area) / steps_in_hole);
  }
}

std::string PlaceWords::operator()(Point p) const {
  const double step = std::pow(10.0, std::floor(std::log10(finest_)));
  const auto tidy = [&](double at) { return step * std::round(at / step) + 0.0; };  // never -0
  return fmt::format("({:.12g}, {:.12g})", tidy(p.x), tidy(p.y));
}

}  // namespace perfora
