#include "plate/study/patterns/show_patterns.hpp"

#include <set>

#include "core/machine.hpp"
#include "plate/analysis/eigen/junction_modes.hpp"
#include "plate/analysis/eigen/modes.hpp"
#include "plate/stress/patterns/tile_peaks.hpp"
#include "shape/mesh/patterns/lay_out.hpp"

namespace perfora {
namespace {

constexpr Index most_shown_nodes = 1'000'000;

// Where tiles meet, the side with the higher stress counts.
void put_values(const std::vector<PointValues>& values, const std::vector<Index>& nodes,
                std::vector<PointValues>& at_nodes) {
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    if (values[k].von_mises >= at_nodes[nodes[k]].von_mises) at_nodes[nodes[k]] = values[k];
  }
}

// To the same scale as its unknowns.
std::vector<Triple> ordinary_shape(const Mode& mode, const Mesh& solved, const Mesh& shown) {
  std::vector<Triple> shape(shown.nodes.size());
  for (const Field field : both_fields) {
    const std::vector<double>& own = mode.unknowns[field];
    for (Offset node = 0; !own.empty() && node < solved.n_ordinary_nodes(); ++node)
      add_scaled(shape[node], 1,
                 translation_of(field, {own[3 * node], own[3 * node + 1], own[3 * node + 2]}));
  }
  return shape;
}

Mesh show_fine_field(const Plate& plate, Results& results) {
  LaidOut shown = whole_fine_mesh(plate.mesh());
  for (StaticResult& result : results.load_cases) {
    result.at_nodes.resize(plate.mesh().n_ordinary_nodes());
    result.at_nodes.resize(shown.mesh.nodes.size());
    for (std::size_t p = 0; p < shown.nodes.size(); ++p) {
      put_values(result.patterns[p].in_tiles(every_tile(*plate.mesh().patterns[p])), shown.nodes[p],
                 result.at_nodes);
    }
  }
  for (Mode& mode : results.modes) {
    mode.shape = ordinary_shape(mode, plate.mesh(), shown.mesh);
    for (Index p = 0; p < count_of(shown.nodes); ++p) {
      const std::vector<Triple> own = shape_in_tiles(plate, p, mode);
      for (std::size_t k = 0; k < own.size(); ++k) mode.shape[shown.nodes[p][k]] = own[k];
    }
  }
  return std::move(shown.mesh);
}

// Calls use(node, unknowns) for each corner of the tiles' cells. Each moves rigidly with the
// junctions round its tile, on average.
template <class Use>
void for_each_tile_corner(const Mesh& solved, const LaidOut& shown, Index p, Field field,
                          const std::function<Triple(Index)>& unknowns_at, const Use& use) {
  const PatternMesh& pattern = *solved.patterns[p];
  const double share = 1.0 / pattern.tiling.n_sides();
  std::vector<Triple> means(pattern.n_tiles());
  std::vector<Point> places(pattern.n_tiles());
  for (const JunctionKind& kind : pattern.kinds) {
    for (Index j = 0; j < kind.count(); ++j) {
      const Index node = kind.nodes_of(j)[0];
      for (int s = 0; s < count_of(kind.sectors); ++s) {
        add_scaled(means[kind.tile(j, s)], share, unknowns_at(node));
        places[kind.tile(j, s)] += share * solved.nodes[node];
      }
    }
  }
  for (Index k = 0; k < count_of(shown.nodes[p]); ++k) {
    const Index node = shown.nodes[p][k];
    use(node, rigid_motion(field, means[shown.tiles[p][k]],
                           shown.mesh.nodes[node] - places[shown.tiles[p][k]]));
  }
}

Mesh show_one_cell_a_tile(const Mesh& solved, Results& results) {
  LaidOut shown = one_cell_a_tile(solved);
  for (StaticResult& result : results.load_cases) {
    const std::vector<PointValues> known = result.at_nodes;
    result.at_nodes.resize(shown.mesh.nodes.size());
    for (Index p = 0; p < count_of(shown.nodes); ++p) {
      for (Index k = 0; k < count_of(shown.nodes[p]); ++k)
        result.at_nodes[shown.nodes[p][k]] = result.patterns[p].at_peaks[shown.tiles[p][k]];
      for (const Field field : both_fields) {
        for_each_tile_corner(
            solved, shown, p, field, [&](Index node) { return known[node].displacement[field]; },
            [&](Index node, const Triple& moved) {
              result.at_nodes[node].displacement[field] = moved;
            });
      }
    }
  }
  for (Mode& mode : results.modes) {
    mode.shape = ordinary_shape(mode, solved, shown.mesh);
    for (const Field field : both_fields) {
      const Numbering numbering(count_of(solved.nodes), only(field));
      for (Index p = 0; !mode.unknowns[field].empty() && p < count_of(shown.nodes); ++p) {
        for_each_tile_corner(
            solved, shown, p, field,
            [&](Index node) {
              return numbering.get(mode.unknowns[field], {node, field});
            },
            [&](Index node, const Triple& moved) {
              add_scaled(mode.shape[node], 1, translation_of(field, moved));
            });
      }
    }
  }
  return std::move(shown.mesh);
}

// Those of each load case's worst holes and of the probes, with their neighbours.
std::vector<Index> tiles_in_detail(const Plate& plate, Index p, const Results& results) {
  constexpr Index n_worst = 10;
  const PatternMesh& pattern = *plate.mesh().patterns[p];
  std::vector<Index> centers;
  for (const StaticResult& result : results.load_cases) {
    std::vector<double> peaks;
    peaks.reserve(pattern.n_tiles());
    for (const PointValues& own : result.patterns[p].at_peaks) peaks.push_back(own.von_mises);
    std::ranges::copy(highest_tiles(peaks, n_worst), std::back_inserter(centers));
  }
  for (const Probe& probe : plate.model().probes)
    std::ranges::copy(pattern.tiles_along(probe.at, probe.at).tiles, std::back_inserter(centers));
  std::set<Index> tiles(centers.begin(), centers.end());
  for (const Index t : centers) {
    for (int side = 0; side < pattern.tiling.n_sides(); ++side)
      tiles.insert(pattern.neighbour(t, side));
  }
  tiles.erase(-1);
  return {tiles.begin(), tiles.end()};
}

Detail detail_of(const Plate& plate, const Results& results) {
  std::vector<std::vector<Index>> tiles(plate.junctions().size());
  for (Index p = 0; p < count_of(tiles); ++p) tiles[p] = tiles_in_detail(plate, p, results);
  LaidOut shown = fine_tiles(plate.mesh(), tiles);
  Detail detail{std::move(shown.mesh), {}, plate.mesh().n_ordinary_nodes()};
  for (const StaticResult& result : results.load_cases) {
    StaticResult& own = detail.results.load_cases.emplace_back(StaticResult{result.name});
    own.at_nodes.resize(detail.mesh.nodes.size());
    for (std::size_t p = 0; p < tiles.size(); ++p)
      put_values(result.patterns[p].in_tiles(tiles[p]), shown.nodes[p], own.at_nodes);
  }
  return detail;
}

}  // namespace

Mesh show_patterns(const Case& study, const Plate& plate, Run& run) {
  constexpr std::size_t bytes_of_mesh = 150;  // a node, with the file's copy of it
  constexpr std::size_t bytes_of_load_case = 2 * sizeof(PointValues);
  Results& results = run.results;
  const Index n_nodes = plate.mesh().n_fine_nodes();
  Mesh shown;
  if (study.mesh.full_field || n_nodes <= std::min(most_shown_nodes, study.mesh.max_nodes)) {
    require_memory("the whole fine field",
                   n_nodes * (bytes_of_mesh + bytes_of_load_case * results.load_cases.size() +
                              sizeof(Triple) * results.modes.size()),
                   study.settings.memory_limit);
    shown = show_fine_field(plate, results);
  } else {
    if (!results.load_cases.empty()) run.detail = detail_of(plate, results);
    shown = show_one_cell_a_tile(plate.mesh(), results);
  }
  for (StaticResult& result : results.load_cases) result.patterns.clear();
  for (Mode& mode : results.modes) {
    mode.unknowns = {};
    mode.rotations.clear();
    scale_to_one(mode);
  }
  return shown;
}

}  // namespace perfora
