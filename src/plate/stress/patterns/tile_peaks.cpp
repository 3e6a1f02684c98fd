#include "plate/stress/patterns/tile_peaks.hpp"

#include <numeric>
#include <set>

#include "plate/stress/peaks.hpp"
#include "plate/stress/trust/singular.hpp"

namespace perfora {
namespace {

// The whole ordinary search, in any tile of one pattern.
class TileSearch {
 public:
  explicit TileSearch(const TileStates& states)
      : states_(states),
        tile_(states.junctions().tile()),
        sites_(tile_),
        joints_(joints_of_tile(states)) {}

  // The highest of each peak in some tiles.
  StaticResult highest_in(std::span<const Index> all) const {
    std::vector<StaticResult> by_batch(all.size() / pieces_a_batch + 1);
    for_each_tile_batch(all, [&](Index first, std::span<const Index> tiles) {
      const TileFields fields = states_.expand(tiles, false);
      PlateState state = state_at_rest(tile_);
      for (Index j = 0; j < count_of(tiles); ++j) {
        fields.copy(j, state);
        StaticResult own = all_peaks(state);
        shift_peaks(own, states_.junctions().pattern().center(tiles[j]));
        raise_peaks(by_batch[first / pieces_a_batch], own);
      }
    });
    StaticResult highest;
    for (const StaticResult& one : by_batch) raise_peaks(highest, one);
    return highest;
  }

  struct OnHole {
    Peak peak;  // of von Mises's stress, about the tile's middle
    double principal = 0;
  };
  OnHole on_hole(const PlateState& state) const {
    if (!joints_.empty()) {
      const StaticResult own = all_peaks(state);
      return {own.openings[0], own.opening_principals[0]};
    }
    const EdgeLayers layers(tile_, sites_, state);
    return {peak_on_edges(tile_, sites_, state, layers, von_mises),
            peak_on_edges(tile_, sites_, state, layers, largest_principal).value};
  }

  // From the state of the hole's edge; nothing if the rest of the tile is needed.
  std::optional<OnHole> on_edge_alone(const PlateState& state) const {
    if (!joints_.empty()) return std::nullopt;
    const EdgeLayers layers(tile_, sites_, state);
    const std::optional<Peak> peak = peak_from_edges_alone(tile_, sites_, state, layers, von_mises);
    if (!peak) return std::nullopt;
    const std::optional<Peak> principal =
        peak_from_edges_alone(tile_, sites_, state, layers, largest_principal);
    return principal ? std::optional(OnHole{*peak, principal->value}) : std::nullopt;
  }

  double tresca_on_hole(const PlateState& state) const {
    double highest = 0;
    for (const Edge& edge : tile_.mesh().edges) {
      highest =
          std::max(highest, worse_face(tresca, state.stress[membrane][edge.from],
                                       state.stress[bending][edge.from], tile_.model().thickness)
                                .value);
    }
    return highest;
  }

  PointValues values_near(const PlateState& state, Point p) const {
    const Mesh& mesh = tile_.mesh();
    const auto squared_distance = [&](const Edge& edge) {
      return dot(mesh.nodes[edge.from] - p, mesh.nodes[edge.from] - p);
    };
    return values_at_site(tile_, sites_, state,
                          std::ranges::min_element(mesh.edges, {}, squared_distance)->from);
  }

 private:
  StaticResult all_peaks(const PlateState& state) const {
    StaticResult own;
    find_peaks(tile_, sites_, state, own);
    mark_singular_peaks(tile_, joints_, own);
    return own;
  }

  const TileStates& states_;
  const Plate& tile_;
  Sites sites_;
  std::vector<Joint> joints_;
};

// Finds every hole's peaks, and reads the lines on the way.
class HoleReader {
 public:
  HoleReader(const TileStates& states, TileLines& lines)
      : holes(states.junctions().pattern().n_tiles()),
        at_peaks(holes.size()),
        states_(states),
        search_(states),
        trescas_(holes.size()) {
    const std::vector<Index> all = every_tile(states.junctions().pattern());
    read_whole_tiles(states.is_large() ? all : read_edges(all, lines), lines);
  }

  // The search inside a tile is slow, so it is made only in those that lead by some measure.
  StaticResult highest() const {
    constexpr Index n_leaders = 8;
    std::vector<double> peaks(holes.size());
    std::vector<double> principals(holes.size());
    std::ranges::transform(holes, peaks.begin(),
                           [](const TileSearch::OnHole& own) { return own.peak.value; });
    std::ranges::transform(holes, principals.begin(), &TileSearch::OnHole::principal);
    std::set<Index> leaders;
    for (const std::vector<double>& values :
         {peaks, principals, trescas_, states_.rough_displacements(membrane),
          states_.rough_displacements(bending)}) {
      for (const Index t : highest_tiles(values, n_leaders)) leaders.insert(t);
    }
    return search_.highest_in(std::vector(leaders.begin(), leaders.end()));
  }

  std::vector<TileSearch::OnHole> holes;
  std::vector<PointValues> at_peaks;

 private:
  void note(Index tile, const PlateState& state, const TileSearch::OnHole& own) {
    holes[tile] = own;
    trescas_[tile] = search_.tresca_on_hole(state);
    at_peaks[tile] = search_.values_near(state, own.peak.at);
    at_peaks[tile].von_mises = own.peak.value;
  }

  // Returns the tiles for which that was not enough.
  std::vector<Index> read_edges(std::vector<Index> all, TileLines& lines) {
    std::vector<char> is_done(all.size());
    for_each_tile_batch(all, [&](Index first, std::span<const Index> tiles) {
      const PerField<Columns> inputs = states_.inputs(tiles);
      lines.read(inputs, tiles);
      const TileFields fields = states_.on_hole(inputs);
      PlateState state = state_at_rest(states_.junctions().tile());
      for (const Index tile : tiles) {
        fields.copy(tile - first, state);
        const std::optional<TileSearch::OnHole> own = search_.on_edge_alone(state);
        if (own) note(tile, state, *own);
        is_done[tile] = own ? 1 : 0;
      }
    });
    std::erase_if(all, [&](Index tile) { return is_done[tile] != 0; });
    return all;
  }

  void read_whole_tiles(const std::vector<Index>& all, TileLines& lines) {
    const bool with_shear = states_.is_large() && lines.needs_shear();
    for_each_tile_batch(all, [&](Index, std::span<const Index> tiles) {
      const TileFields fields = states_.expand(tiles, with_shear);
      if (states_.is_large()) lines.read(fields, tiles);
      PlateState state = state_at_rest(states_.junctions().tile());
      for (Index j = 0; j < count_of(tiles); ++j) {
        fields.copy(j, state);
        note(tiles[j], state, search_.on_hole(state));
      }
    });
  }

  const TileStates& states_;
  TileSearch search_;
  std::vector<double> trescas_;
};

}  // namespace

std::vector<Joint> joints_of_tile(const TileStates& states) {
  const Junctions& junctions = states.junctions();
  const Sites sites(junctions.tile());
  std::vector<Joint> joints;
  for (const Field field : both_fields) {
    if (!states.is_solved(field)) continue;
    std::ranges::copy(
        suspect_joints(junctions.tile(), sites, field, junctions.in(field).supports, {}),
        std::back_inserter(joints));
  }
  return joints;
}

void raise_by_hole(const Parts& parts, Index label, const Peak& peak, double principal,
                   StaticResult& result) {
  if (!result.openings.empty()) {
    result.openings[parts.labels[label].opening] = peak;
    result.opening_principals[parts.labels[label].opening] = principal;
  }
  for (std::size_t k = 0; k < result.holes.size(); ++k) {
    if (std::ranges::count(parts.labels[label].names, result.holes[k].name) == 0) continue;
    if (peak.value > result.holes[k].value.value) result.holes[k].value = peak;
    result.hole_principals[k] = std::max(result.hole_principals[k], principal);
  }
}

void raise_by_tile(const Plate& whole, Index zone, const StaticResult& in_tile,
                   StaticResult& result) {
  raise_peaks(result, in_tile);
  if (const std::optional<double> allowed = whole.allowable(zone))
    result.count_toward_utilization(in_tile.von_mises, *allowed);
}

void shift_peaks(StaticResult& in_tile, Point center) {
  for (const auto peak : every_peak) (in_tile.*peak).at += center;
  in_tile.openings[0].at += center;
  if (in_tile.singular_cause) in_tile.singular_cause->at += center;
}

void read_tiles(const Plate& whole, const std::shared_ptr<const TileStates>& states,
                TileLines& lines, StaticResult& result) {
  const PatternMesh& pattern = states->junctions().pattern();
  states->require_enough_shapes(result.von_mises.value);
  HoleReader reader(*states, lines);
  raise_by_tile(whole, pattern.zone, reader.highest(), result);
  for (Index t = 0; t < pattern.n_tiles(); ++t) {
    Peak peak = reader.holes[t].peak;
    peak.at += pattern.center(t);
    raise_by_hole(whole.mesh().parts, pattern.labels[t], peak, reader.holes[t].principal, result);
  }
  result.patterns.push_back(
      {[states](std::span<const Index> tiles) { return values_in_tiles(*states, tiles); },
       std::move(reader.at_peaks)});
}

void read_worst_tiles(const TileStates& states, StaticResult& result) {
  for (const std::vector<double>& values :
       {states.rough_peaks(), states.rough_displacements(bending)})
    raise_peaks(result, TileSearch(states).highest_in(highest_tiles(values, pieces_a_batch)));
}

std::vector<Index> highest_tiles(In values, Index count) {
  std::vector<Index> tiles(values.size());
  std::iota(tiles.begin(), tiles.end(), 0);
  count = std::min(count, count_of(tiles));
  std::ranges::partial_sort(tiles, tiles.begin() + count, std::greater(),
                            [&](Index t) { return values[t]; });
  tiles.resize(count);
  return tiles;
}

std::vector<PointValues> values_in_tiles(const TileStates& states, std::span<const Index> tiles) {
  const Plate& tile = states.junctions().tile();
  const Sites sites(tile);
  std::vector<PointValues> values(tiles.size() * tile.n_nodes());
  for_each_tile_batch(tiles, [&](Index first, std::span<const Index> some) {
    const TileFields fields = states.expand(some, true);
    PlateState state = state_at_rest(tile);
    for (Index j = 0; j < count_of(some); ++j) {
      fields.copy(j, state);
      StaticResult own;
      fill_nodes(tile, sites, state, own);
      std::ranges::copy(own.at_nodes, values.begin() + Offset{first + j} * tile.n_nodes());
    }
  });
  return values;
}

}  // namespace perfora
