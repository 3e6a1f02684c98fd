#include "shape/meshing/files/seams.hpp"

#include <fmt/core.h>

#include "shape/mesh/locate.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

// As parts of an edge's length: a step that is clear of rounding, and a gap too narrow to be meant.
constexpr double clear_step = 1e-4;
constexpr double widest_seam = 2e-3;

// Whether another cell lies just beyond the edge's true curve, or on the edge's own cell.
bool meets_other_metal(const Mesh& mesh, const Locator& locator, const Edge& edge) {
  const auto crosses_another = [&](Point from, Point to) {
    return std::ranges::any_of(locator.cut(from, to), [&](const Locator::Stretch& stretch) {
      return stretch.cell != edge.left.cell;
    });
  };
  const Point chord = mesh.chord(edge);
  const Point outward = -left_of(chord);
  const Point middle = mesh.nodes[edge.from] + chord / 2;
  // A parabola's height is 3/2 of its area over its chord.
  const double bulge = std::max(0.0, 1.5 * sliver_area(mesh, edge) / dot(chord, chord));
  if (crosses_another(middle + clear_step * outward, middle + (bulge + widest_seam) * outward))
    return true;
  const Point center = center_of(mesh.nodes, mesh.cells[edge.left.cell]);
  return crosses_another(center, center + clear_step * chord);
}

}  // namespace

std::optional<Warning> find_seam(const Mesh& mesh) {
  const Locator locator(mesh);
  std::vector<Point> places;
  for (const Edge& edge : mesh.edges) {
    if (edge.is_outer() && meets_other_metal(mesh, locator, edge))
      places.push_back(mesh.nodes[edge.from] + mesh.chord(edge) / 2);
  }
  if (places.empty()) return std::nullopt;
  const Box box = box_around(places);
  const PlaceWords name(mesh);
  return Warning{
      "seam",
      fmt::format(
          "elements touch or overlap without sharing their nodes at {}, and along {} sides in all "
          "between {} and {}. The plate is cut there, and the cut counts as part of its outline "
          "or holes. Unless a slit is meant, merge the nodes: in Gmsh, with Coherence or "
          "BooleanFragments before meshing, or Coherence Mesh after.",
          name(places.front()), places.size(), name(box.low), name(box.high))};
}

}  // namespace perfora
