#include "plate/stress/cautions.hpp"

#include "core/partition.hpp"
#include "plate/stress/trust/joints.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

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
    const bool is_hinged = corner.before == Fixity::hinged && corner.after == Fixity::hinged;
    if (!is_hinged || turn < least_turn || turn > most_turn) continue;
    return Warning{
        "shallow-corner",
        fmt::format("the simply supported edge turns by only {:.0f}° at {}. No mesh resolves such "
                    "a corner: the results lie between those for a sharp one and a rounded one. "
                    "If a curve is meant, draw it as one.",
                    turn, PlaceWords(mesh)(mesh.nodes[mesh.edges[e].to]))};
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

// Holding w all over a region holds its slopes too, which only a clamp is meant to do.
std::optional<Warning> region_held(const Plate& plate) {
  Names keys;
  for (Index s = 0; s < count_of(plate.model().supports); ++s) {
    const Support& support = plate.model().supports[s];
    const bool means_clamp = support.fix[rx] && support.fix[ry];
    if (!plate.place_of_support(s).zones.empty() && support.fix[w] && !means_clamp)
      keys.push_back(support.place.key);
  }
  if (keys.empty()) return std::nullopt;
  return Warning{"region-held",
                 fmt::format("{}: w is fixed all over a region, which clamps the plate there and "
                             "leaves the region free of stress. For a bar or a gasket that the "
                             "plate can turn on, support one of \"lines\".",
                             list_of(keys))};
}

// A connected stretch of metal that is thicker than the plate. Holes in it add nothing to its rim.
struct Pad {
  double area = 0;
  double rim = 0;

  // Of the rectangle with that area and rim, or else of the square with that area.
  double width() const {
    const double spare = rim * rim / 16 - area;
    return spare > 0 ? rim / 4 - std::sqrt(spare) : std::sqrt(area);
  }
};

std::map<Index, Pad> pads_by_first_cell(const Plate& plate) {
  const Mesh& mesh = plate.mesh();
  Partition joined(count_of(mesh.cells));
  std::map<Index, Pad> by_cell;
  for (Index c = 0; c < count_of(mesh.cells); ++c) {
    const Cell& cell = mesh.cells[c];
    const double thickness = plate.section_of(c).thickness;
    if (thickness <= plate.model().thickness) continue;
    Pad& own = by_cell[c] = {area_of(mesh.nodes, cell)};
    for (int k = 0; k < cell.size(); ++k) {
      const Index beyond = plate.cells_at().side(cell.after(k), cell.node[k]).cell;
      if (beyond < 0) continue;
      if (plate.section_of(beyond).thickness == thickness) {
        joined.join(c, beyond);
      } else {
        own.rim += distance(mesh.nodes[cell.node[k]], mesh.nodes[cell.after(k)]);
      }
    }
  }
  for (const Edge& edge : mesh.edges) {
    const bool on_outline = edge.is_outer() && mesh.parts.labels[edge.label].opening < 0;
    if (on_outline && by_cell.contains(edge.left.cell) &&
        plate.fixity(edge, 0, bending) != Fixity::symmetry)
      by_cell[edge.left.cell].rim += norm(mesh.chord(edge));
  }
  std::map<Index, Pad> pads;
  for (const auto& [c, own] : by_cell) {
    Pad& pad = pads[joined.set_of(c)];
    pad = {pad.area + own.area, pad.rim + own.rim};
  }
  return pads;
}

std::optional<Warning> thick_region(const Plate& plate) {
  constexpr double clearly = 1.001;  // so that rounding does not decide for a square bar
  for (const auto& [cell, pad] : pads_by_first_cell(plate)) {
    const double thickness = plate.section_of(cell).thickness;
    if (thickness <= clearly * pad.width()) continue;
    return Warning{
        "thick-region",
        fmt::format("the region {} is {:.3g} thick and only {:.3g} wide. That is a beam, and plate "
                    "theory gives it the wrong stiffness in twisting. Model it as one of "
                    "\"stiffeners\".",
                    list_of(plate.mesh().parts.zones[plate.mesh().cells[cell].zone]), thickness,
                    pad.width())};
  }
  return std::nullopt;
}

}  // namespace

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

std::vector<Warning> cautions_in_bending(const Plate& plate) {
  std::vector<Warning> warnings;
  for (const auto caution : {too_thick_for_kirchhoff, shallow_corner, region_held, thick_region}) {
    if (const std::optional<Warning> warning = caution(plate)) warnings.push_back(*warning);
  }
  return warnings;
}

}  // namespace perfora
