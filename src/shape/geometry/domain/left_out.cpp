#include "shape/geometry/domain/left_out.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "shape/geometry/domain/make_domain.hpp"

namespace perfora {
namespace {

// Puts the openings, and the holes' names, in the order of the geometry's holes.
void sort_openings(Parts& parts, const Geometry& geometry,
                   const std::vector<Index>& hole_of_opening) {
  std::vector<Index> order(parts.openings.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index k) { return hole_of_opening[k]; });
  std::vector<Index> place(order.size());
  std::vector<Opening> sorted;
  sorted.reserve(order.size());
  for (const Index k : order) {
    place[k] = count_of(sorted);
    sorted.push_back(std::move(parts.openings[k]));
  }
  parts.openings = std::move(sorted);
  for (EdgeLabel& label : parts.labels) {
    if (label.opening >= 0) label.opening = place[label.opening];
  }

  std::set<std::string> groups(parts.hole_names.begin(), parts.hole_names.end());
  parts.hole_names.clear();
  for (const Hole& hole : geometry.holes) {
    if (groups.erase(hole.group) > 0) parts.hole_names.push_back(hole.group);
  }
}

// A sheet's holes are too many to copy. The binding fails to compile if a member is added.
Geometry without_holes(const Geometry& geometry) {
  const auto& [outline, holes, clip, merges, regions, lines, lattices, layers, left_out] = geometry;
  return {outline, {}, clip, merges, regions, lines, lattices, layers, left_out};
}

}  // namespace

Domain make_domain_without(const Geometry& geometry, std::span<const Index> left_out,
                           std::span<const Point> points) {
  std::vector<bool> is_left_out(geometry.holes.size());
  for (const Index k : left_out) is_left_out[k] = true;
  Geometry rest = without_holes(geometry);
  std::map<std::string_view, Index> number_of;
  for (Index k = 0; k < count_of(geometry.holes); ++k) {
    if (is_left_out[k]) continue;
    rest.holes.push_back(geometry.holes[k]);
    number_of.try_emplace(geometry.holes[k].name, k);
  }
  Domain domain = make_domain(rest, points);

  Parts& parts = domain.parts;
  std::vector<Index> hole_of_opening;
  hole_of_opening.reserve(parts.openings.size() + left_out.size());
  for (const Opening& opening : parts.openings)
    hole_of_opening.push_back(number_of.at(opening.name));
  for (const Index k : left_out) {
    const Hole& hole = geometry.holes[k];
    hole_of_opening.push_back(k);
    parts.labels.push_back({names_of(hole), count_of(parts.openings)});
    if (const Names& edges = hole.shape.edge_names; !edges.empty() && !edges[0].empty())
      parts.labels.back().names.push_back(edges[0]);
    parts.openings.push_back(
        {hole.name, hole.shape.center, hole.shape.area(), hole.shape.radius > 0});
    domain.area -= parts.openings.back().area;
    if (parts.hole_names.empty() || parts.hole_names.back() != hole.group)
      parts.hole_names.push_back(hole.group);
  }
  parts.open_fraction = std::max(0.0, 1 - domain.area / domain.gross_area);
  sort_openings(parts, geometry, hole_of_opening);
  name_hole_layers(parts, geometry);
  return domain;
}

}  // namespace perfora
