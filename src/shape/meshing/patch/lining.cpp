// The stress on a curved edge is read from the displacements along it, and irregular cells there
// scatter it by a percent or more. Two layers of nearly square cells remove that scatter.
#include "shape/meshing/patch/patch.hpp"

namespace perfora {
namespace {

constexpr double corner_turn = 40 * degree;  // well over the turn between a curve's chords
constexpr double straight_turn = 1e-6;       // rounding, in the turn between a line's chords
// Where layers end on a side, its chords become their depth. Within these bounds the cells there
// stay nearly square. The ratios are clear of 1/2 and 2, at which rounding would decide.
constexpr double most_out_of_square = 15 * degree;
constexpr double least_chord_ratio = 0.55;
constexpr double most_chord_ratio = 1.8;
constexpr int straight_nodes = 5;  // of that side: two for the layers at each end, and one between
constexpr Index loose_margin = 4;  // chords between layers that end in the metal and a corner
constexpr Index least_loose_chords = 6;  // fewer bends in a row are kinks, not a curve
// The change of depth from node to node, in spacings; a steeper one skews the cells.
constexpr double steepest_step = 0.4;
constexpr double least_mean_depth = 0.9;  // of both layers, in spacings, out of the full 2
// The outer layer's share of the depth: under half, since cells widen away from a hole.
constexpr double outer_share = 0.48;
constexpr double chord_overlap = 0.001;  // so that no ray slips between two chords

// A loop's geometry, by places that wrap round.
class Walk {
 public:
  Walk(const Patch& patch, const Loop& loop) : loop_(loop) {
    for (const Index node : loop) points_.push_back(patch.nodes[node]);
  }

  Index size() const { return count_of(loop_); }
  Index wrap(Index k) const { return (k + size()) % size(); }
  Index node(Index k) const { return loop_[wrap(k)]; }
  Point point(Index k) const { return points_[wrap(k)]; }
  Point chord(Index k) const { return point(k + 1) - point(k); }
  double turn(Index k) const { return angle_between(chord(k - 1), chord(k)); }
  double spacing(Index k) const { return (norm(chord(k - 1)) + norm(chord(k))) / 2; }
  Point inward(Index k) const { return left_of(unit(unit(chord(k - 1)) + unit(chord(k)))); }
  bool bends(Index k) const { return std::abs(turn(k)) > straight_turn && !is_corner(k); }
  bool is_corner(Index k) const { return std::abs(turn(k)) > corner_turn; }

 private:
  Loop loop_;
  std::vector<Point> points_;
};

// A smooth stretch to be lined.
struct LinedRun {
  enum class Ends {
    none,      // it is the whole loop
    on_sides,  // it goes from one corner to the next
    loose      // the layers stop in the metal
  };
  Index first = 0;
  Index last = 0;
  Ends ends = Ends::none;
};

// Layers that end on a side take its first two nodes, so it must be straight, square to them, and
// divided about as finely.
bool can_end_on_sides(const Walk& walk, Index first, Index last) {
  const auto can_end = [&](Index corner, int outward) {
    const double ratio = norm(walk.chord(corner)) / norm(walk.chord(corner - 1));
    for (int k = 1; k <= straight_nodes; ++k) {
      if (std::abs(walk.turn(corner + outward * k)) > straight_turn) return false;
    }
    return std::abs(walk.turn(corner) - pi / 2) < most_out_of_square && ratio > least_chord_ratio &&
           ratio < most_chord_ratio;
  };
  // A run that starts straight could be taken for the side of its neighbour.
  return walk.bends(first + 1) && walk.bends(last - 1) && last - first >= 4 && can_end(first, -1) &&
         can_end(last, 1);
}

// Adds a run for each curve between two corners. It goes on a little along a tangent, where the
// stress is still high, and stays clear of the corners.
void add_loose_runs(const Walk& walk, Index corner, Index next_corner,
                    std::vector<LinedRun>& runs) {
  const Index end = next_corner - loose_margin;
  for (Index k = corner + loose_margin; k < end; k += 2) {
    if (!walk.bends(k + 1)) continue;
    const Index start = k;
    while (k < end && walk.bends(k + 1)) k += 2;
    if (k - start < least_loose_chords) continue;
    const LinedRun run{std::max(start - loose_margin, corner + loose_margin),
                       std::min(k + loose_margin, end), LinedRun::Ends::loose};
    if (!runs.empty() && run.first <= runs.back().last + 2) {
      runs.back().last = run.last;
    } else {
      runs.push_back(run);
    }
  }
}

std::vector<LinedRun> runs_of(const Walk& walk) {
  std::vector<Index> corners;
  for (Index k = 0; k < walk.size(); ++k) {
    if (walk.is_corner(k)) corners.push_back(k);
  }
  if (corners.empty()) return {{0, walk.size(), LinedRun::Ends::none}};
  corners.push_back(corners.front() + walk.size());
  std::vector<LinedRun> runs;
  for (std::size_t c = 0; c + 1 < corners.size(); ++c) {
    if (can_end_on_sides(walk, corners[c], corners[c + 1])) {
      runs.push_back({corners[c], corners[c + 1], LinedRun::Ends::on_sides});
    } else if (corners[c] % 2 == 0 && corners[c + 1] % 2 == 0) {
      add_loose_runs(walk, corners[c], corners[c + 1], runs);
    }
  }
  return runs;
}

// Measures how far a ray goes before it meets the patch's boundary.
class Clearance {
 public:
  explicit Clearance(const std::vector<Walk>& walks) {
    for (const Walk& walk : walks) {
      for (Index k = 0; k < walk.size(); ++k) chords_.push_back({walk.point(k), walk.point(k + 1)});
    }
    tree_ = box_tree_of(chords_, [](const Curve& chord) { return chord.box(); });
  }

  double along(Point start, Point heading, double most) const {
    for (const Index k : tree_.meeting(Curve{start, start + most * heading}.box())) {
      const Point chord = chords_[k].to - chords_[k].from;
      const double facing = cross(heading, chord);
      if (facing <= 0) continue;
      const double reach = cross(chords_[k].from - start, chord) / facing;
      const double fraction = cross(chords_[k].from - start, heading) / facing;
      if (reach > 0 && std::abs(fraction - 0.5) < 0.5 + chord_overlap) most = std::min(most, reach);
    }
    return most;
  }

 private:
  std::vector<Curve> chords_;
  BoxTree tree_;
};

// The depth of both layers at each node of a run: two spacings, or a third of the room there is.
std::vector<double> depths_of(const Walk& walk, const LinedRun& run, const Clearance& clearance) {
  std::vector<double> depth;
  for (Index k = run.first; k <= run.last; ++k) {
    const double spacing = walk.spacing(k);
    const double room = clearance.along(walk.point(k), walk.inward(k), 6 * spacing);
    const double radius =
        walk.turn(k) > 0 && !walk.is_corner(k) ? spacing / walk.turn(k) : HUGE_VAL;
    depth.push_back(walk.is_corner(k) ? 2 * spacing : std::min(room, radius) / 3);
  }
  const Index n = count_of(depth);
  for (int pass = 0; pass < 2; ++pass) {  // no steep steps
    for (Index k = 1; k < n; ++k)
      depth[k] = std::min(depth[k], depth[k - 1] + steepest_step * walk.spacing(run.first + k));
    for (Index k = n - 2; k >= 0; --k)
      depth[k] = std::min(depth[k], depth[k + 1] + steepest_step * walk.spacing(run.first + k));
    if (run.ends == LinedRun::Ends::none)
      depth.front() = depth.back() = std::min(depth.front(), depth.back());
  }
  return depth;
}

// Layers that are flat nearly all the way round cost nodes, and leave Gmsh only slivers to fill.
bool is_crowded(const Walk& walk, const LinedRun& run, In depth) {
  double sum = 0;
  for (Index k = 0; k < count_of(depth); ++k) sum += depth[k] / walk.spacing(run.first + k);
  return sum < least_mean_depth * count_of(depth);
}

// Lines a run. `inner` has the nodes that will take each place of the loop.
void line(Patch& patch, const Walk& walk, const LinedRun& run, In depth, std::vector<Loop>& inner) {
  std::vector<std::array<Index, 3>> columns;  // from the edge inward
  for (Index k = run.first; k <= run.last; ++k) {
    const bool at_end = k == run.first || k == run.last;
    if (at_end && run.ends == LinedRun::Ends::on_sides) {
      const int outward = k == run.first ? -1 : 1;
      columns.push_back({walk.node(k), walk.node(k + outward), walk.node(k + 2 * outward)});
      inner[walk.wrap(k)] = inner[walk.wrap(k + outward)] = {};
    } else if (k == run.last && run.ends == LinedRun::Ends::none) {
      columns.push_back(columns.front());
    } else {
      columns.push_back({walk.node(k), count_of(patch.nodes), count_of(patch.nodes) + 1});
      for (const double part : {outer_share, 1.0}) {
        patch.nodes.push_back(walk.point(k) + part * depth[k - run.first] * walk.inward(k));
      }
      inner[walk.wrap(k)] = {columns.back()[2]};
    }
  }
  if (run.ends == LinedRun::Ends::loose) {
    inner[walk.wrap(run.first)].assign(columns.front().begin(), columns.front().end());
    inner[walk.wrap(run.last)].assign(columns.back().rbegin(), columns.back().rend());
  }
  for (std::size_t k = 0; k + 1 < columns.size(); ++k) {
    for (int layer = 0; layer < 2; ++layer) {
      patch.cells.push_back({{columns[k][layer], columns[k + 1][layer], columns[k + 1][layer + 1],
                              columns[k][layer + 1]}});
    }
  }
}

}  // namespace

void line_curved_edges(Patch& patch) {
  std::vector<Walk> walks;
  walks.reserve(patch.loops.size());
  for (const Loop& loop : patch.loops) walks.emplace_back(patch, loop);
  const Clearance clearance(walks);
  for (std::size_t l = 0; l < walks.size(); ++l) {
    Loop& loop = patch.loops[l];
    std::vector<Loop> inner;
    inner.reserve(loop.size());
    for (const Index node : loop) inner.push_back({node});
    for (const LinedRun& run : runs_of(walks[l])) {
      const std::vector<double> depth = depths_of(walks[l], run, clearance);
      if (!is_crowded(walks[l], run, depth)) line(patch, walks[l], run, depth, inner);
    }
    // Start again at an even place, so that corners keep to even ones.
    std::size_t start = 0;
    while (inner[start].empty()) start += 2;
    std::rotate(inner.begin(), inner.begin() + start, inner.end());
    loop.clear();
    for (const Loop& nodes : inner) loop.insert(loop.end(), nodes.begin(), nodes.end());
  }
}

}  // namespace perfora
