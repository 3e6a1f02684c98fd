#include "plate/stress/readings.hpp"

#include "plate/elements/parent.hpp"
#include "plate/stress/cuts/line_stress.hpp"
#include "plate/stress/patterns/tile_peaks.hpp"
#include "plate/stress/peaks.hpp"

namespace perfora {
namespace {

// The spot, once for each thickness and material that meet there.
std::vector<Spot> sides_of(const Plate& plate, const Spot& spot) {
  constexpr double typing_slack = 1e-3;  // of a side's length
  const Mesh& mesh = plate.mesh();
  std::vector<Spot> sides = {spot};
  for (const Index node : mesh.cells[spot.cell]) {
    for (const Index c : plate.cells_at().of(node)) {
      const auto is_alike = [&](const Spot& known) {
        return plate.section_number(known.cell) == plate.section_number(c);
      };
      if (std::ranges::any_of(sides, is_alike)) continue;
      const ElementCell cell = plate.element_cell(c);
      bool touches = true;
      for (int k = 0; k < cell.n_corners; ++k) {
        const Point side = cell.side(k);
        touches =
            touches && cross(side, spot.point - cell.corner[k]) > -typing_slack * dot(side, side);
      }
      if (touches) sides.push_back({spot.point, c});
    }
  }
  return sides;
}

}  // namespace

Readings::Readings(const Plate& plate, const Sites& sites) : plate_(plate), sites_(sites) {
  for (const Probe& probe : plate.model().probes) {
    tile_probes_.push_back(in_tile(probe));
    probes_.emplace_back();
    if (!tile_probes_.back())
      probes_.back() = sides_of(plate, plate.places().spot("probes." + probe.name, probe.at));
  }
  for (const SectionLine& line : plate.model().sections) {
    if (crosses_metal(line)) continue;
    throw InputError("sections.{}: the line from {} to {} crosses no material. Move it.", line.name,
                     to_string(line.from), to_string(line.to));
  }
}

PointValues Readings::values_at(const PlateState& state, const Spot& spot) const {
  const Cell& cell = plate_.mesh().cells[spot.cell];
  const ElementCell element = plate_.element_cell(spot.cell);
  const Edge* const edge = spot.edge < 0 ? nullptr : &plate_.mesh().edges[spot.edge];
  const Natural at = edge != nullptr
                         ? natural_on_side(cell.size(), edge->left.number, spot.fraction)
                         : natural_of(element, spot.point);
  PointValues values;
  for (const Field field : both_fields) {
    const Interpolation n =
        edge != nullptr ? element_of(field).on_side(element, edge->left.number, spot.fraction)
                        : element_of(field).inside(element, at);
    const ElementVector q = gather(cell, state.displacement[field]);
    values.displacement[field] = {dot(n[0], q), dot(n[1], q), dot(n[2], q)};
  }
  const CornerValues shape = shape_functions(cell.size(), at);
  for (int k = 0; k < cell.size(); ++k) {
    // On a curved edge the stress turns with the tangent, so each node's is turned to the probe's.
    Point turn{1, 0};
    if (edge != nullptr) {
      const double share = spot.fraction - (cell.node[k] == edge->to ? 1 : 0);
      turn = direction(share * angle_between(edge->tangent[0], edge->tangent[1]));
    }
    const Index site = sites_.at(cell.node[k], plate_.section_number(spot.cell));
    for (const Field field : both_fields)
      add_scaled(values.stress[field], shape[k], from_axes(state.stress[field][site], turn));
    values.shear += shape[k] * turned(state.shear[site], turn);
  }
  set_equivalents(values, element.section.thickness);
  return values;
}

std::optional<Readings::TileProbe> Readings::in_tile(const Probe& probe) const {
  if (plate_.junctions().empty() || plate_.places().locator().find(probe.at)) return std::nullopt;
  for (Index p = 0; p < count_of(plate_.junctions()); ++p) {
    const Junctions& junctions = *plate_.junctions()[p];
    const Locator& locator = junctions.tile().places().locator();
    std::optional<Point> nearest;
    for (const Index tile : junctions.pattern().tiles_along(probe.at, probe.at).tiles) {
      const Point center = junctions.pattern().center(tile);
      if (const auto spot = locator.find(probe.at - center)) return TileProbe{p, tile, *spot};
      nearest = center + junctions.tile().mesh().nodes[locator.nearest_node(probe.at - center)];
    }
    if (nearest) throw off_the_metal("probes." + probe.name, probe.at, *nearest);
  }
  return std::nullopt;
}

bool Readings::crosses_metal(const SectionLine& line) const {
  for (const auto& junctions : plate_.junctions()) {
    for (const Index tile : junctions->pattern().tiles_along(line.from, line.to).tiles) {
      const Point center = junctions->pattern().center(tile);
      if (cut_between(junctions->tile(), line.from - center, line.to - center).length > 0)
        return true;
    }
  }
  return cut_between(plate_, line.from, line.to).length > 0;
}

const Plate* Readings::tile_of(std::size_t probe) const {
  const std::optional<TileProbe>& own = tile_probes_[probe];
  return own ? &plate_.junctions()[own->pattern]->tile() : nullptr;
}

PointValues Readings::at_probe(const PlateState& state, std::size_t probe) const {
  if (const std::optional<TileProbe>& own = tile_probes_[probe]) {
    const Plate& tile = plate_.junctions()[own->pattern]->tile();
    PlateState in_it = state_at_rest(tile);
    state.tiles[own->pattern]->expand({&own->tile, 1}, true).copy(0, in_it);
    const Sites sites(tile);
    return Readings(tile, sites).values_at(in_it, own->spot);
  }
  PointValues worst = values_at(state, probes_[probe].front());
  for (const Spot& side : probes_[probe])
    worst = std::ranges::max(worst, values_at(state, side), {}, &PointValues::von_mises);
  return worst;
}

void Readings::read(const PerField<FieldSupports>& supports, const Loading& loading,
                    const PlateState& state, StaticResult& result) const {
  const Model& model = plate_.model();
  for (std::size_t k = 0; k < probes_.size(); ++k)
    result.probes.push_back({model.probes[k].name, at_probe(state, k)});
  find_peaks(plate_, sites_, state, result);
  std::vector<TileLines> lines;
  for (const auto& states : state.tiles)
    read_tiles(plate_, states, lines.emplace_back(plate_, *states), result);
  read_lines({plate_, sites_, supports, loading, state}, lines, result);
}

}  // namespace perfora
