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

// The corner where an outer edge ends.
Corner corner_after(const Plate& plate, Field field, Index e) {
  const std::vector<Edge>& edges = plate.mesh().edges;
  return {plate.fixity(edges[e], 1, field), plate.fixity(edges[plate.boundary().next(e)], 0, field),
          pi - plate.boundary().turn(e)};
}

bool is_hinged(const Corner& corner) {
  return corner.before == Fixity::hinged && corner.after == Fixity::hinged;
}

bool curvature_jumps(const Mesh& mesh, const Edge& before, const Edge& after) {
  const auto curvature = [&](const Edge& edge) {
    return cross(edge.tangent[0], edge.tangent[1]) / norm(mesh.chord(edge));
  };
  const double jump = std::abs(curvature(before) - curvature(after));
  return jump * norm(mesh.chord(before)) > 1e-3 &&
         jump > 0.5 * std::max(std::abs(curvature(before)), std::abs(curvature(after)));
}

std::optional<std::string> corner_singularity(const Plate& plate, Field field, Index e) {
  const Mesh& mesh = plate.mesh();
  const Corner corner = corner_after(plate, field, e);
  const Corner whole = unfolded(corner);
  if (is_singular(corner, field == membrane ? CornerTheory::plane_stress : CornerTheory::kirchhoff))
    return whole.before == whole.after ? "a sharp corner" : "the end of a support";
  if (is_hinged(corner) && plate.boundary().is_smooth(e) &&
      curvature_jumps(mesh, mesh.edges[e], mesh.edges[plate.boundary().next(e)])) {
    return "a jump in the curvature of a simply supported edge";
  }
  return std::nullopt;
}

// After Bogy (1968): where two sections meet at an edge, unless both shrink sideways alike.
bool ends_a_region(const Plate& plate, const Sites& sites, const FieldSupports& supports, Index e,
                   Index next) {
  const Index before = plate.mesh().edges[e].left.cell;
  const Index after = plate.mesh().edges[next].left.cell;
  return sites.are_apart(plate.section_number(before), plate.section_number(after)) &&
         (supports.edges[e] != EdgeState::mirror || supports.edges[next] != EdgeState::mirror) &&
         (plate.section_of(before).poisson != 0 || plate.section_of(after).poisson != 0);
}

// Whether the node is a corner of a region that is held, or that has a section of its own.
bool is_corner_of_region(const Plate& plate, const Sites& sites, Index node) {
  const Mesh& mesh = plate.mesh();
  std::map<Index, double> angles;  // of each section's cells round the node
  double whole = 0;
  for (const Index c : plate.cells_at().of(node)) {
    const Cell& cell = mesh.cells[c];
    const int k = std::ranges::find(cell.node, node) - cell.node.begin();
    const double angle =
        angle_between(mesh.nodes[cell.after(k)] - mesh.nodes[node],
                      mesh.nodes[cell.after(k + cell.size() - 2)] - mesh.nodes[node]);
    angles[sites.at(node, plate.section_number(c))] += std::abs(angle);
    whole += std::abs(angle);
  }
  const bool inside = whole > 2 * pi - 1e-6;
  return inside && angles.size() > 1 && std::abs(angles.begin()->second - pi) > 25 * degree;
}

}  // namespace

std::optional<std::string> singularity_near(const Plate& plate, const Sites& sites, Field field,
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
    if (is_corner_of_region(plate, sites, node)) return "a region's corner";
  }
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    if (!mesh.edges[e].is_outer() || !near.contains(mesh.edges[e].to)) continue;
    if (auto cause = corner_singularity(plate, field, e)) return cause;
    if (ends_a_region(plate, sites, supports, e, plate.boundary().next(e)))
      return "the end of a region's border";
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
  constexpr double least_turn = 2;  // in degrees; below it the edge is as good as smooth
  constexpr double most_turn = 35;  // beyond it, that of a decagon, grading resolves the corner
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    const Index next = plate.boundary().next(e);
    if (next < 0 || plate.boundary().is_smooth(e)) continue;
    const Corner corner = unfolded(corner_after(plate, bending, e));
    const double turn = std::abs(corner.angle - pi) / degree;
    if (!is_hinged(corner) || turn < least_turn || turn > most_turn) continue;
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
