#include "plate/analysis/harmonic/cycle_tiles.hpp"

#include <set>

#include "plate/stress/patterns/tile_peaks.hpp"
#include "plate/stress/trust/singular.hpp"

namespace perfora {
namespace {

constexpr Index n_leading_tiles = 4;

void judge_tile(const Plate& tile, const std::vector<Joint>& joints, const CyclePeaks& peaks,
                StaticResult& result) {
  result.at_nodes.resize(tile.n_nodes());
  for (Index node = 0; node < tile.n_nodes(); ++node)
    peaks.read_site(quarter_weights, node, result.at_nodes[node]);
  mark_singular_peaks(tile, joints, result);
  result.at_nodes = std::vector<PointValues>();  // thousands of results are held at once
}

// One pattern at one frequency.
class SwingingPattern {
 public:
  SwingingPattern(const Basis& basis, Index pattern, Weights weights) {
    std::vector<std::shared_ptr<const TileStates>> parts;
    std::array<std::vector<double>, 2> shares;
    for (Index k = 0; k < count_of(weights); ++k) {
      parts.push_back(basis.states[k].state.tiles[pattern]);
      shares[0].push_back(weights[k].real());
      shares[1].push_back(weights[k].imag());
      bounds_.resize(parts.back()->rough_peaks().size());
      const double size = std::abs(weights[k]);
      for (std::size_t t = 0; t < bounds_.size(); ++t)
        bounds_[t] += size * parts.back()->rough_peaks()[t];
    }
    for (const std::vector<double>& own : shares) quarters_.emplace_back(parts, own);
  }

  const Junctions& junctions() const { return quarters_[0].junctions(); }

  // Of some tiles, those whose holes have the highest stress. The bounds spare most of them.
  std::vector<Index> most_stressed(std::vector<Index> tiles) const {
    std::ranges::stable_sort(tiles, std::greater(), [&](Index t) { return bounds_[t]; });
    std::vector<double> peaks;
    while (peaks.size() < tiles.size() &&
           (peaks.empty() || bounds_[tiles[peaks.size()]] > std::ranges::max(peaks))) {
      const std::size_t count = std::min<std::size_t>(pieces_a_batch, tiles.size() - peaks.size());
      add_rough_peaks(std::span(tiles).subspan(peaks.size(), count), peaks);
    }
    std::vector<Index> leaders = highest_tiles(peaks, n_leading_tiles);
    for (Index& leader : leaders) leader = tiles[leader];
    return leaders;
  }

  std::vector<Index> most_moved(Field field) const {
    if (!quarters_[0].is_solved(field)) return {};
    std::vector<double> travels(bounds_.size());
    for (Index t = 0; t < count_of(travels); ++t) {
      for (const TileStates& quarter : quarters_) {
        const Triple travel = translation_of(field, quarter.at_corner(field, t));
        travels[t] += dot(travel, travel);
      }
    }
    return highest_tiles(travels, 2 * n_leading_tiles);
  }

  std::vector<Joint> joints() const { return joints_of_tile(quarters_[0]); }

  // Each tile's peaks, in the plate's axes, marked where they depend on the mesh at those joints.
  std::vector<StaticResult> search(std::span<const Index> tiles,
                                   const std::vector<Joint>& joints) const {
    const Plate& tile = junctions().tile();
    const Sites sites(tile);
    const std::array fields = {quarters_[0].expand(tiles, false),
                               quarters_[1].expand(tiles, false)};
    Basis pair{.states = std::vector<BasisState>(2, {state_at_rest(tile)})};
    for (const Field field : both_fields) {
      if (quarters_[0].is_solved(field)) pair.supports[field] = junctions().in(field).supports;
    }
    std::vector<StaticResult> found(tiles.size());
    for (Index j = 0; j < count_of(tiles); ++j) {
      for (int k = 0; k < 2; ++k) fields[k].copy(j, pair.states[k].state);
      const CyclePeaks peaks(tile, sites, pair);
      peaks.find(quarter_weights, Reach::every_opening, found[j]);
      if (!joints.empty()) judge_tile(tile, joints, peaks, found[j]);
      shift_peaks(found[j], junctions().pattern().center(tiles[j]));
    }
    return found;
  }

  std::vector<PointValues> values(std::span<const Index> tiles) const {
    std::vector<PointValues> now = values_in_tiles(quarters_[0], tiles);
    const std::vector<PointValues> later = values_in_tiles(quarters_[1], tiles);
    for (std::size_t k = 0; k < now.size(); ++k) {
      const auto swing = [&](Field field) {
        return Swing{now[k].stress[field], later[k].stress[field]};
      };
      set_equivalents(now[k], {swing(membrane), swing(bending)}, thickness());
    }
    return now;
  }

 private:
  double thickness() const { return junctions().tile().model().thickness; }

  void add_rough_peaks(std::span<const Index> tiles, std::vector<double>& peaks) const {
    const TileFields a = quarters_[0].on_hole(quarters_[0].inputs(tiles));
    const TileFields b = quarters_[1].on_hole(quarters_[1].inputs(tiles));
    for (Index j = 0; j < count_of(tiles); ++j) {
      double peak = 0;
      for (Index k = 0; k < count_of(a.nodes); ++k) {
        const auto swing = [&](Field field) {
          return Swing{a.stress_at(field, k, j), b.stress_at(field, k, j)};
        };
        peak = std::max(
            peak,
            worse_face_in_cycle(von_mises, swing(membrane), swing(bending), thickness()).value);
      }
      peaks.push_back(peak);
    }
  }

  std::vector<TileStates> quarters_;
  std::vector<double> bounds_;
};

// Those that may hold a peak of the plate, or of a named set of holes.
std::vector<Index> leading_tiles(const Parts& parts, const SwingingPattern& swinging) {
  const PatternMesh& pattern = swinging.junctions().pattern();
  std::set<Index> leaders;
  const auto add = [&](const std::vector<Index>& more) {
    leaders.insert(more.begin(), more.end());
  };
  for (const std::string& name : parts.hole_names) {
    std::vector<Index> tiles = every_tile(pattern);
    std::erase_if(tiles, [&](Index t) {
      return std::ranges::count(parts.labels[pattern.labels[t]].names, name) == 0;
    });
    add(swinging.most_stressed(std::move(tiles)));
  }
  for (const Field field : both_fields) add(swinging.most_moved(field));
  return {leaders.begin(), leaders.end()};
}

}  // namespace

void raise_by_tiles(const Plate& plate, const Basis& basis, Weights weights, Reach reach,
                    StaticResult& result) {
  constexpr Index tiles_a_round = 4096;  // whose results are held at once
  const Parts& parts = plate.mesh().parts;
  for (Index p = 0; p < count_of(plate.junctions()); ++p) {
    const PatternMesh& pattern = plate.junctions()[p]->pattern();
    const SwingingPattern swinging(basis, p, weights);
    const std::vector<Index> all =
        reach == Reach::every_opening ? every_tile(pattern) : leading_tiles(parts, swinging);
    // Only the worst frequency is judged, and the others take its marks.
    const std::vector<Joint> joints =
        reach == Reach::every_opening ? swinging.joints() : std::vector<Joint>();
    for (Index start = 0; start < count_of(all); start += tiles_a_round) {
      const auto round =
          std::span(all).subspan(start, std::min(tiles_a_round, count_of(all) - start));
      std::vector<StaticResult> found(round.size());
      for_each_tile_batch(round, [&](Index first, std::span<const Index> tiles) {
        std::ranges::move(swinging.search(tiles, joints), found.begin() + first);
      });
      for (std::size_t k = 0; k < found.size(); ++k) {
        raise_by_tile(plate, pattern.zone, found[k], result);
        raise_by_hole(parts, pattern.labels[round[k]], found[k].openings[0],
                      found[k].opening_principals[0], result);
      }
    }
  }
}

void add_tile_fields(const Plate& plate, const Basis& basis, Weights weights,
                     StaticResult& result) {
  for (Index p = 0; p < count_of(plate.junctions()); ++p) {
    PatternResult& own = result.patterns.emplace_back();
    own.in_tiles = [swinging = SwingingPattern(basis, p, weights)](std::span<const Index> tiles) {
      return swinging.values(tiles);
    };
    for (const Index label : plate.junctions()[p]->pattern().labels) {
      const Index opening = plate.mesh().parts.labels[label].opening;
      own.at_peaks.push_back({.von_mises = result.openings[opening].value,
                              .principal = result.opening_principals[opening]});
    }
  }
}

}  // namespace perfora
