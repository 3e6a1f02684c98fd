#include "plate/stress/patterns/tile_lines.hpp"

#include <set>

#include "plate/stress/cuts/cut_loads.hpp"

namespace perfora {
namespace {

// Those of the parted cells, and the next ones along the hole, which share in a spring's reaction.
std::set<Index> nodes_acting_on(const Mesh& mesh, const Cut& cut) {
  std::set<Index> in_cells;
  for (const CutCell& part : cut.cells)
    in_cells.insert(mesh.cells[part.cell].begin(), mesh.cells[part.cell].end());
  std::set<Index> nodes = in_cells;
  for (const Edge& edge : mesh.edges) {
    if (in_cells.contains(edge.from) || in_cells.contains(edge.to))
      nodes.insert({edge.from, edge.to});
  }
  return nodes;
}

}  // namespace

Index n_lines_of(const Plate& plate) {
  return count_of(plate.model().sections) + count_of(plate.mesh().parts.ligaments);
}

std::pair<Point, Point> ends_of_line(const Plate& plate, Index line) {
  const std::vector<SectionLine>& sections = plate.model().sections;
  if (line < count_of(sections)) return {sections[line].from, sections[line].to};
  const Curve& ligament = plate.mesh().parts.ligaments[line - sections.size()].line;
  return {ligament.from, ligament.to};
}

TileLines::TileLines(const Plate& whole, const TileStates& states)
    : states_(states), parts_of_tile_(states.junctions().pattern().n_tiles()) {
  find_parts(whole);
  in_parallel(count_of(crossings_), [this](Index k) { weigh(crossings_[k]); });
  if (states.is_large()) return;
  const TileFields fields = states.fields_of_inputs(needs_shear());
  for (Crossing& crossing : crossings_) {
    for (const Field field : both_fields) {
      const auto n = static_cast<Index>(fields.moved[field].cols());
      for (Index k = 0; k < n; ++k)
        crossing.of_inputs[field].push_back(sums_in(crossing, fields, field, k));
      const std::vector<Sums>& of_loads = crossing.of_loads[field];
      for (Index k = 0; n > 0 && k < count_of(of_loads); ++k)
        crossing.of_inputs[field][n - count_of(of_loads) + k] += of_loads[k];
    }
  }
}

void TileLines::find_parts(const Plate& whole) {
  const PatternMesh& pattern = states_.junctions().pattern();
  std::vector<PatternMesh::TilesMet> met(n_lines_of(whole));
#pragma omp parallel for schedule(dynamic, 256)
  for (Index line = 0; line < count_of(met); ++line) {
    const std::pair<Point, Point> ends = ends_of_line(whole, line);
    met[line] = pattern.tiles_along(ends.first, ends.second);
  }

  const double grain = 1e-6 * pattern.tiling.pitch();  // lines that differ by less lie alike
  std::map<std::array<long, 4>, Index> known;
  for (Index line = 0; line < count_of(met); ++line) {
    first_part_.push_back(count_of(parts_));
    is_inside_.push_back(met[line].are_all ? 1 : 0);
    const auto [from, to] = ends_of_line(whole, line);
    for (const Index tile : met[line].tiles) {
      const Point a = from - pattern.center(tile);
      const Point b = to - pattern.center(tile);
      const auto [entry, is_new] =
          known.try_emplace({std::lround(a.x / grain), std::lround(a.y / grain),
                             std::lround(b.x / grain), std::lround(b.y / grain)},
                            count_of(crossings_));
      if (is_new) crossings_.push_back({a, b});
      parts_of_tile_[tile].push_back(count_of(parts_));
      parts_.push_back({tile, entry->second});
    }
  }
  first_part_.push_back(count_of(parts_));
}

// By the ordinary sums, under each load and each number that the parted cells' nodes have.
void TileLines::weigh(Crossing& crossing) const {
  const Plate& tile = states_.junctions().tile();
  const Cut cut = cut_in_left_cells(tile, crossing.from, crossing.to);
  if (cut.cells.empty()) return;
  if (states_.is_large()) weigh_lifts(cut, crossing);
  const Sites sites(tile);
  PerField<FieldSupports> supports;
  for (const Field field : both_fields) {
    if (states_.is_solved(field)) supports[field] = states_.junctions().in(field).supports;
  }
  PlateState state = state_at_rest(tile);
  StiffnessCache cache;
  const auto sums_under = [&](const Loading& loading) {
    for (const Field field : both_fields) {
      if (states_.is_solved(field)) add_spring_reactions(states_.junctions(), field, state);
    }
    const SolvedPlate solved{tile, sites, supports, loading, state};
    const CutSums sums = sums_along(solved, CutForces(solved, {}), cut, Carried::by_plate, cache);
    state.edge_reactions = {};
    crossing.stretches = sums.stretches;
    PerField<Sums> own;
    for (const Field field : both_fields)
      own[field] << Eigen::Vector3d(sums.over_length[field].data()),
          Eigen::Vector3d(sums.on_plate[field].data());
    return own;
  };
  for (Index shape = 0; shape < states_.loads().n_shapes(); ++shape) {
    for (const Field field : both_fields) {
      if (states_.is_solved(field))
        add_pull_of_ground(states_.junctions(), states_.loads(), shape, field, state);
    }
    const PerField<Sums> own = sums_under(states_.loads().shape(shape));
    for (const Field field : both_fields) crossing.of_loads[field].push_back(own[field]);
  }

  const auto try_one = [&](Source source, Index row, double& in_plane, double& bent) {
    in_plane = bent = 1;
    const PerField<Sums> own = sums_under({});
    in_plane = bent = 0;
    for (const Field field : both_fields) {
      if (states_.is_solved(field) && !own[field].isZero(0))
        crossing.weights[field].push_back({source, row, own[field]});
    }
  };
  for (const Index node : nodes_acting_on(tile.mesh(), cut)) {
    for (int c = 0; c < 3; ++c) {
      const Index row = 3 * node + c;
      try_one(Source::moved, row, state.displacement[membrane][row],
              state.displacement[bending][row]);
      try_one(Source::stress, row, state.stress[membrane][node][c], state.stress[bending][node][c]);
    }
    try_one(Source::shear, 2 * node, state.shear[node].x, state.shear[node].x);
    try_one(Source::shear, 2 * node + 1, state.shear[node].y, state.shear[node].y);
  }
}

// The lift is not linear in the tile's state, so the weights above leave it out.
void TileLines::weigh_lifts(const Cut& cut, Crossing& crossing) const {
  const Intensity unit_lift = [](Point) { return Triple{1, 0, 0}; };
  for (const CutCell& part : cut.cells) {
    if (!part.is_whole) continue;
    const ElementCell cell = states_.junctions().tile().element_cell(part.cell);
    crossing.lifts.push_back({part.cell, misplaced_load(cell, part, bending, cut.from, unit_lift)});
  }
}

TileLines::Sums TileLines::sums_of_lifts(const Crossing& crossing, const TileFields& fields,
                                         Index column) const {
  const Plate& tile = states_.junctions().tile();
  Sums sums = Sums::Zero();
  for (const Lift& lift : crossing.lifts) {
    const Cell& cell = tile.mesh().cells[lift.cell];
    std::array<Triple, 4> stresses{};
    ElementVector bent{};
    for (int k = 0; k < cell.size(); ++k) {
      stresses[k] = fields.stress_at(membrane, cell.node[k], column);
      for (int c = 0; c < 3; ++c)
        bent[3 * k + c] = fields.moved[bending](3 * cell.node[k] + c, column);
    }
    sums.tail<3>() +=
        lift_in(tile.element_cell(lift.cell), stresses, bent) * Eigen::Vector3d(lift.load.data());
  }
  return sums;
}

bool TileLines::needs_shear() const {
  return std::ranges::any_of(crossings_, [](const Crossing& crossing) {
    return std::ranges::count(crossing.weights[bending], Source::shear, &Weight::source) > 0;
  });
}

TileLines::Sums TileLines::sums_in(const Crossing& crossing, const TileFields& fields, Field field,
                                   Index column) {
  const std::array sources = {&fields.moved[field], &fields.stress[field], &fields.shear};
  Sums sums = Sums::Zero();
  for (const Weight& weight : crossing.weights[field])
    sums += (*sources[static_cast<int>(weight.source)])(weight.row, column) * weight.sums;
  return sums;
}

void TileLines::read(const TileFields& fields, std::span<const Index> tiles) {
  const Columns amounts = states_.amounts(tiles);
  for (const Field field : both_fields) {
    for (Index j = 0; j < count_of(tiles); ++j) {
      for (const Index number : parts_of_tile_[tiles[j]]) {
        const Crossing& crossing = crossings_[parts_[number].crossing];
        Sums& sums = parts_[number].sums[field] = sums_in(crossing, fields, field, j);
        for (Index shape = 0; shape < count_of(crossing.of_loads[field]); ++shape)
          sums += amounts(shape, j) * crossing.of_loads[field][shape];
        if (field == bending) sums += sums_of_lifts(crossing, fields, j);
      }
    }
  }
}

void TileLines::read(const PerField<Columns>& inputs, std::span<const Index> tiles) {
  for (const Field field : both_fields) {
    for (Index j = 0; j < count_of(tiles); ++j) {
      for (const Index number : parts_of_tile_[tiles[j]]) {
        const std::vector<Sums>& of_inputs = crossings_[parts_[number].crossing].of_inputs[field];
        Sums sums = Sums::Zero();
        for (Index k = 0; k < count_of(of_inputs); ++k) sums += inputs[field](k, j) * of_inputs[k];
        parts_[number].sums[field] = sums;
      }
    }
  }
}

void TileLines::add_to(CutSums& sums, Index line) const {
  const double thickness = states_.junctions().tile().model().thickness;
  for (Index number = first_part_[line]; number < first_part_[line + 1]; ++number) {
    const Crossing& crossing = crossings_[parts_[number].crossing];
    if (crossing.stretches.empty()) continue;
    sums.stretches.insert(sums.stretches.end(), crossing.stretches.begin(),
                          crossing.stretches.end());
    for (const Field field : both_fields) {
      const Sums& own = parts_[number].sums[field];
      const Triple stress = {own[0], own[1], own[2]};
      Triple load = {own[3], own[4], own[5]};
      if (field == membrane && states_.is_large()) {
        // The nodal forces would miss the stretching, which the stresses have.
        const Point along = unit(crossing.to - crossing.from);
        const Point normal = -left_of(along);
        const double middle =
            (crossing.stretches.front().start + crossing.stretches.back().end) / 2;
        const Point force{dot({stress[0], stress[2]}, normal), dot({stress[2], stress[1]}, normal)};
        load = resultant_of(membrane, triple_of(membrane, thickness * force), middle * along);
      }
      add_scaled(sums.over_length[field], 1, stress);
      add_scaled(sums.over_area[field], thickness, stress);
      add_scaled(sums.on_plate[field], 1, load);
      add_scaled(sums.on_all[field], 1, load);
    }
  }
}

}  // namespace perfora
