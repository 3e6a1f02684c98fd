#include "analysis/cautions.hpp"

#include <set>

namespace perfora {
namespace {

// The nodes up to two cells away from the one nearest to p.
std::set<Index> nodes_near(const Plate& plate, Point p) {
  std::set<Index> near{plate.places().locator().nearest_node(p)};
  for (int ring = 0; ring < 2; ++ring) {
    for (const Index node : std::vector(near.begin(), near.end())) {
      for (const Index c : plate.cells_at().of(node))
        near.insert(plate.mesh().cells[c].begin(), plate.mesh().cells[c].end());
    }
  }
  return near;
}

// The angle in the metal where the edge `e` meets the next.
double corner_angle(const Mesh& mesh, Index e, Index next) {
  return pi - angle_between(mesh.edges[e].tangent[1], mesh.edges[next].tangent[0]);
}

// After Williams (1952): the angle in the metal beyond which a corner is singular.
std::optional<std::string> corner_singularity(Field field, const FieldSupports& supports,
                                              double angle, Index first, Index second) {
  const auto has = [&](EdgeState state) {
    return supports.edges[first] == state || supports.edges[second] == state;
  };
  if (!has(EdgeState::free) && !has(EdgeState::supported)) return std::nullopt;
  if (has(EdgeState::mirror)) angle *= 2;
  if (angle > 185 * degree) return "a sharp corner";
  if (has(EdgeState::free) && has(EdgeState::supported) &&
      angle > (field == membrane ? 63 : 95) * degree) {
    return "the end of a support";
  }
  const int n_hinged = supports.hinged[first] + supports.hinged[second];
  if (n_hinged + has(EdgeState::mirror) == 2) {
    if (angle > 95 * degree && angle < 178 * degree) return "a blunt, simply supported corner";
  } else if (n_hinged == 1 && angle > 129 * degree) {
    return "the end of a clamp";
  }
  return std::nullopt;
}

// Whether the node is a corner of a region that is held, or that has a section of its own.
bool is_corner_of_region(const Plate& plate, Index node) {
  const Mesh& mesh = plate.mesh();
  std::map<Index, double> angles;  // of each section's cells round the node
  double whole = 0;
  for (const Index c : plate.cells_at().of(node)) {
    const Cell& cell = mesh.cells[c];
    const int k = std::ranges::find(cell.node, node) - cell.node.begin();
    const double angle =
        angle_between(mesh.nodes[cell.after(k)] - mesh.nodes[node],
                      mesh.nodes[cell.after(k + cell.size() - 2)] - mesh.nodes[node]);
    angles[plate.section_number(c)] += std::abs(angle);
    whole += std::abs(angle);
  }
  const bool inside = whole > 2 * pi - 1e-6;
  return inside && angles.size() > 1 && std::abs(angles.begin()->second - pi) > 25 * degree;
}

}  // namespace

std::optional<std::string> singularity_near(const Plate& plate, Field field,
                                            const FieldSupports& supports, const Loading& loading,
                                            Point p) {
  const Mesh& mesh = plate.mesh();
  const std::set<Index> near = nodes_near(plate, p);
  for (const PointLoad& load : loading.at_points) {
    if (load.on_unknowns[field] != Triple{} &&
        near.contains(plate.places().locator().nearest_node(load.spot.point))) {
      return "a point load";
    }
  }
  for (const Hold& hold : supports.at_points) {
    if (near.contains(hold.node)) return "a point support";
  }
  for (const Index node : near) {
    if (is_corner_of_region(plate, node)) return "a region's corner";
  }
  const std::vector<Index> next = next_edges(mesh);
  for (Index e = 0; e < count_of(next); ++e) {
    if (next[e] < 0 || !near.contains(mesh.edges[e].to)) continue;
    if (auto cause =
            corner_singularity(field, supports, corner_angle(mesh, e, next[e]), e, next[e]))
      return cause;
  }
  return std::nullopt;
}

std::optional<Warning> large_deflection(const Plate& plate, const StaticResult& result) {
  const Index node = plate.places().locator().nearest_node(result.deflection.at);
  const double ratio =
      result.deflection.value / plate.section_of(plate.cells_at().of(node)[0]).thickness;
  if (ratio <= 0.5) return std::nullopt;
  return Warning{
      "large-deflection",
      fmt::format("the deflection is {:.3g} times the thickness. Past half of it the plate also "
                  "stretches, which this linear theory leaves out.",
                  ratio)};
}

// The slope vanishes at such a corner, but only as a small power of the distance (Babuška's
// paradox). A 12-gon's first frequency comes out 0.6% low, and a 24-gon's 4%.
std::optional<Warning> shallow_corner(const Plate& plate) {
  const Mesh& mesh = plate.mesh();
  const FieldSupports supports = supports_of(plate, bending);
  const std::vector<Index> next = next_edges(mesh);
  for (Index e = 0; e < count_of(next); ++e) {
    if (next[e] < 0 || !supports.hinged[e] || !supports.hinged[next[e]]) continue;
    const double turn = (pi - corner_angle(mesh, e, next[e])) / degree;
    if (turn < 2 || turn > 35) continue;
    return Warning{
        "shallow-corner",
        fmt::format("the simply supported edge turns by only {:.0f}° at {}. No mesh resolves such "
                    "a corner: the results lie between those for a sharp one and a rounded one. "
                    "If a curve is meant, draw it as one.",
                    turn, to_string(mesh.nodes[mesh.edges[e].to]))};
  }
  return std::nullopt;
}

std::optional<Warning> too_thick_for_kirchhoff(const Plate& plate) {
  if (plate.model().mindlin) return std::nullopt;
  const double thickness = std::ranges::max(plate.sections(), {}, &Section::thickness).thickness;
  const Parts& parts = plate.mesh().parts;
  double diameter = HUGE_VAL;
  for (const Opening& opening : parts.openings)
    diameter = std::min(diameter, 2 * std::sqrt(opening.area / pi));
  // At these ratios shear adds 3% to a hole's peak, and 5% to a simply supported square's
  // deflection.
  const bool for_holes = thickness > diameter / 10;
  if (!for_holes && thickness <= std::sqrt(area_of(plate.mesh())) / 10) return std::nullopt;
  return Warning{
      "thick-plate",
      fmt::format("the plate is thicker than a tenth of its {}, so Kirchhoff's theory makes it "
                  "too stiff and its stresses too low. Set \"theory\" to \"mindlin\".",
                  for_holes ? "holes' diameter" : "span")};
}

}  // namespace perfora
