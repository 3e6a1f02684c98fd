#include "shape/mesh/locate.hpp"

#include "shape/mesh/clip_segment.hpp"

namespace perfora {
namespace {

// The part of an element's size by which a point typed to a few digits may miss a node or an edge.
constexpr double slack = 0.02;
// A straight edge leaves no doubt as to where it is, so a point may miss it by this part only.
constexpr double straight_slack = 1e-3;
// An edge is curved, and gets the whole slack, once its chord is under this many times its bulge.
constexpr double chord_over_bulge = 200;
constexpr double side_rounding = 1e-7;  // of a side's length; as near as that is on it

Box box_of(const Mesh& mesh, const Cell& cell) {
  Box box;
  for (const Index node : cell) box.add(mesh.nodes[node]);
  return box;
}

// The fractions between which the line from a to b lies in a convex cell, or within rounding of it.
std::pair<double, double> clip_to_cell(const Mesh& mesh, const Cell& cell, Point a, Point b) {
  return clip_segment(a, b, cell.size(), [&](int k, Point p) {
    const Point corner = mesh.nodes[cell.node[k]];
    const Point side = mesh.nodes[cell.after(k)] - corner;
    return cross(side, p - corner) + side_rounding * dot(side, side);
  });
}

// The cells along a Z-shaped curve, so that neighbours in the list lie close together.
std::vector<Index> in_z_order(const Mesh& mesh) {
  const Box box = box_around(mesh.nodes);
  const double scale = 65535 / box.diagonal();
  const auto spread_bits = [&](double coordinate) {
    auto bits = static_cast<std::uint64_t>(scale * coordinate);
    bits = (bits | bits << 8U) & 0x00FF00FFU;
    bits = (bits | bits << 4U) & 0x0F0F0F0FU;
    bits = (bits | bits << 2U) & 0x33333333U;
    return (bits | bits << 1U) & 0x55555555U;
  };
  std::vector<std::uint64_t> keys(mesh.cells.size());
  for (std::size_t c = 0; c < keys.size(); ++c) {
    const Point p = mesh.nodes[mesh.cells[c].node[0]] - box.low;
    keys[c] = (2 * spread_bits(p.y) + spread_bits(p.x)) << 32U | c;
  }
  std::ranges::sort(keys);
  return {keys.begin(), keys.end()};  // their lower halves
}

}  // namespace

Locator::Locator(const Mesh& mesh)
    : mesh_(mesh), order_(in_z_order(mesh)), edges_(box_tree_of(mesh.edges, [&](const Edge& edge) {
        return Curve{mesh.nodes[edge.from], mesh.nodes[edge.to]}.box();
      })) {
  std::vector<Box> boxes((mesh.cells.size() + run_length - 1) / run_length);
#pragma omp parallel for
  for (Index run = 0; run < count_of(boxes); ++run) {
    Box box;
    for (const Index c : cells_of(run)) {
      for (const Index node : mesh.cells[c]) box.add(mesh.nodes[node]);
    }
    boxes[run] = box;
  }
  cell_runs_ = BoxTree(boxes);
}

std::span<const Index> Locator::cells_of(Index run) const {
  const Index first = run * run_length;
  return std::span(order_).subspan(first, std::min(run_length, count_of(order_) - first));
}

std::vector<Index> Locator::cells_meeting(const Box& box) const {
  // Grown by the rounding of its coordinates, so that a point on a side finds both cells.
  const Box loose = box.grown(1e-12 * norm(box.center()) + 1e-9 * box.diagonal());
  std::vector<Index> cells;
  for (const Index run : cell_runs_.meeting(loose)) {
    for (const Index c : cells_of(run)) {
      if (box_of(mesh_, mesh_.cells[c]).meets(loose)) cells.push_back(c);
    }
  }
  return cells;
}

Spot Locator::nearest_on_edge(Point p) const {
  const auto spot_on = [&](Index e) {
    const Point from = mesh_.nodes[mesh_.edges[e].from];
    const Point to = mesh_.nodes[mesh_.edges[e].to];
    const double fraction = nearest_fraction(from, to, p);
    return Spot{between(from, to, fraction), mesh_.edges[e].left.cell, e, fraction};
  };
  const Index e =
      edges_
          .cheapest(p,
                    [&](Index k) {
                      return mesh_.edges[k].is_outer() ? distance(spot_on(k).point, p) : HUGE_VAL;
                    })
          .item;
  return spot_on(e);
}

std::optional<Spot> Locator::on_edge(Point p) const {
  const Spot spot = nearest_on_edge(p);
  const Index e = spot.edge;
  const Point chord = mesh_.chord(mesh_.edges[e]);
  const double bulge =
      6 * sliver_area(mesh_, mesh_.edges[e]) / norm(chord) * spot.fraction * (1 - spot.fraction);
  const Point on_curve = spot.point - bulge * left_of(unit(chord));
  const double allowed = straight_slack * norm(chord) +
                         slack * std::min(norm(chord), chord_over_bulge * std::abs(bulge));
  if (std::min(distance(p, on_curve), distance(p, spot.point)) > allowed) return std::nullopt;
  return spot;
}

std::optional<Spot> Locator::find(Point p) const {
  if (const std::optional<Spot> spot = on_edge(p)) return spot;
  for (const Index c : cells_meeting({p, p})) {
    const auto [start, end] = clip_to_cell(mesh_, mesh_.cells[c], p, p);
    if (start <= end) return Spot{p, c};
  }
  return std::nullopt;
}

Index Locator::nearest_node(Point p) const {
  const auto distance_to = [&](Index node) { return distance(mesh_.nodes[node], p); };
  const auto nearest_in = [&](Index run) {
    Index best = mesh_.cells[cells_of(run)[0]].node[0];
    for (const Index c : cells_of(run)) {
      for (const Index node : mesh_.cells[c]) best = std::ranges::min(best, node, {}, distance_to);
    }
    return best;
  };
  return nearest_in(
      cell_runs_.cheapest(p, [&](Index run) { return distance_to(nearest_in(run)); }).item);
}

std::optional<Index> Locator::node_at(Point p) const {
  const Index node = nearest_node(p);
  const Point at = mesh_.nodes[node];
  const double size = std::sqrt(area_of(mesh_.nodes, mesh_.cells[cells_meeting({at, at}).front()]));
  if (distance(at, p) <= slack * size) return node;
  // The mesher moves such a point onto the edge or the corner, however fine the mesh is there.
  const bool was_moved = distance(at, p) <= typing_slack * box_around(mesh_.nodes).diagonal();
  return was_moved ? std::optional(node) : std::nullopt;
}

std::vector<Locator::Stretch> Locator::cut(Point a, Point b) const {
  std::vector<Stretch> all;
  for (const Index c : cells_meeting(Curve{a, b}.box())) {
    const auto [start, end] = clip_to_cell(mesh_, mesh_.cells[c], a, b);
    if (start < end) all.push_back({c, start, end});
  }
  std::ranges::sort(all, {}, &Stretch::start);
  // A line along cells' sides lies in those on both hands, and must count once.
  std::vector<Stretch> stretches;
  for (Stretch stretch : all) {
    if (!stretches.empty()) stretch.start = std::max(stretch.start, stretches.back().end);
    if (stretch.start < stretch.end) stretches.push_back(stretch);
  }
  return stretches;
}

}  // namespace perfora
