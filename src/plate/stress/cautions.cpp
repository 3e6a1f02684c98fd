#include "plate/stress/cautions.hpp"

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

bool meets_mirror(const FieldSupports& supports, Index e, Index next) {
  return supports.edges[e] == EdgeState::mirror || supports.edges[next] == EdgeState::mirror;
}

// The angle in the metal where the edge `e` meets the next, or its own image in a mirror.
double corner_angle(const Mesh& mesh, const FieldSupports& supports, Index e, Index next) {
  return (meets_mirror(supports, e, next) ? 2 : 1) *
         (pi - angle_between(mesh.edges[e].tangent[1], mesh.edges[next].tangent[0]));
}

// Whether both sides of that angle are hinged.
bool is_hinged_corner(const FieldSupports& supports, Index e, Index next) {
  return supports.hinged[e] + supports.hinged[next] + meets_mirror(supports, e, next) == 2;
}

bool curvature_jumps(const Mesh& mesh, const Edge& before, const Edge& after) {
  const auto curvature = [&](const Edge& edge) {
    return cross(edge.tangent[0], edge.tangent[1]) / norm(mesh.chord(edge));
  };
  const double jump = std::abs(curvature(before) - curvature(after));
  return jump * norm(mesh.chord(before)) > 1e-3 &&
         jump > 0.5 * std::max(std::abs(curvature(before)), std::abs(curvature(after)));
}

// After Williams (1952): the angle in the metal beyond which a corner is singular.
std::optional<std::string> corner_singularity(const Mesh& mesh, Field field,
                                              const FieldSupports& supports, Index first,
                                              Index second) {
  const auto has = [&](EdgeState state) {
    return supports.edges[first] == state || supports.edges[second] == state;
  };
  if (!has(EdgeState::free) && !has(EdgeState::supported)) return std::nullopt;
  const double angle = corner_angle(mesh, supports, first, second);
  if (angle > 185 * degree) return "a sharp corner";
  if (has(EdgeState::free) && has(EdgeState::supported) &&
      angle > (field == membrane ? 63 : 95) * degree) {
    return "the end of a support";
  }
  if (!is_hinged_corner(supports, first, second)) {
    const bool one_hinged = supports.hinged[first] || supports.hinged[second];
    return one_hinged && angle > 129 * degree ? std::optional("the end of a clamp") : std::nullopt;
  }
  if (angle > 95 * degree && std::abs(angle - pi) > 2 * degree)
    return "a blunt, simply supported corner";
  if (angle > 95 * degree && !has(EdgeState::mirror) &&
      curvature_jumps(mesh, mesh.edges[first], mesh.edges[second])) {
    return "a jump in the curvature of a simply supported edge";
  }
  return std::nullopt;
}

// After Bogy (1968): where two sections meet at an edge, unless both shrink sideways alike.
bool ends_a_region(const Plate& plate, const FieldSupports& supports, Index e, Index next) {
  const Index before = plate.mesh().edges[e].left.cell;
  const Index after = plate.mesh().edges[next].left.cell;
  return plate.section_number(before) != plate.section_number(after) &&
         (supports.edges[e] != EdgeState::mirror || supports.edges[next] != EdgeState::mirror) &&
         (plate.section_of(before).poisson != 0 || plate.section_of(after).poisson != 0);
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
    if (auto cause = corner_singularity(mesh, field, supports, e, next[e])) return cause;
    if (ends_a_region(plate, supports, e, next[e])) return "the end of a region's border";
  }
  return std::nullopt;
}

bool is_even_at_peak(const Plate& plate, const StaticResult& result) {
  return std::ranges::all_of(nodes_near(plate, result.von_mises.at), [&](Index node) {
    return result.at_nodes[node].von_mises >= 0.99 * result.von_mises.value;
  });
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
  if (std::ranges::count(supports.hinged, true) == 0) return std::nullopt;
  const std::vector<Index> next = next_edges(mesh);
  for (Index e = 0; e < count_of(next); ++e) {
    if (next[e] < 0 || !is_hinged_corner(supports, e, next[e])) continue;
    const double turn = std::abs(corner_angle(mesh, supports, e, next[e]) - pi) / degree;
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
