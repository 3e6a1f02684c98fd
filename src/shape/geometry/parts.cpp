#include "shape/geometry/parts.hpp"

#include <set>

namespace perfora {
namespace {

bool share_a_name(const Names& first, const Names& second) {
  return std::ranges::find_first_of(first, second) != first.end();
}

// A copy answers to its own name, "bars.3", and to its pattern's.
bool is_of_copy(const std::string& name, const Names& all) {
  const std::size_t dot = name.rfind('.');
  return dot != std::string::npos && std::ranges::count(all, name.substr(0, dot)) > 0;
}

}  // namespace

std::vector<bool> labels_named(const Parts& parts, const Names& names) {
  std::vector<bool> named;
  for (const EdgeLabel& label : parts.labels) named.push_back(share_a_name(label.names, names));
  return named;
}

std::vector<bool> zones_named(const Parts& parts, const Names& names) {
  const bool everywhere =
      share_a_name(names, {"plate"}) && !share_a_name(region_names(parts), {"plate"});
  std::vector<bool> named;
  for (const Names& zone : parts.zones) named.push_back(everywhere || share_a_name(zone, names));
  return named;
}

Names boundary_names(const Parts& parts) {
  std::set<std::string> seen;
  Names names;
  for (const EdgeLabel& label : parts.labels) {
    for (const std::string& name : label.names) {
      if (!is_of_copy(name, label.names) && seen.insert(name).second) names.push_back(name);
    }
  }
  return names;
}

Names region_names(const Parts& parts) {
  std::set<std::string> names;
  for (const Names& zone : parts.zones) {
    for (const std::string& name : zone) {
      if (!is_of_copy(name, zone)) names.insert(name);
    }
  }
  return {names.begin(), names.end()};
}

void measure_ligaments(Parts& parts, const std::vector<Hole>& holes,
                       std::span<const Shape> outlines,
                       const std::function<bool(Point)>& in_model) {
  const double tolerance = tolerance_in(outlines.front().box());
  double thinnest = HUGE_VAL;
  for (Ligament& ligament : find_ligaments(holes, tolerance)) {
    if (!in_model(ligament.line.at(0.5))) continue;
    thinnest = std::min(thinnest, ligament.width());
    parts.ligaments.push_back(std::move(ligament));
  }
  for (const Shape& outline : outlines) {
    for (const Hole& hole : holes) {
      const Point center = hole.shape.center;
      const double to_edge = distance(outline.nearest_edge_point(center), center);
      if (to_edge - hole.shape.box().diagonal() > thinnest) continue;
      const std::optional<Curve> link = edge_link(hole.shape, outline, tolerance);
      if (link && in_model(link->at(0.5)))
        thinnest = std::min(thinnest, distance(link->from, link->to));
    }
  }
  if (thinnest < HUGE_VAL) parts.thinnest_ligament = thinnest;
}

}  // namespace perfora
