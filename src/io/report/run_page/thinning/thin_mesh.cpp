#include "io/report/run_page/thinning/thin_mesh.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "shape/mesh/boundary.hpp"

namespace perfora {
namespace {

// Of the nodes in a square, one of the highest rank stands for all.
enum Rank : char { inner, on_edge, on_corner, untouched };

std::vector<Rank> ranks_of(const Mesh& mesh, const std::vector<Box>& kept) {
  std::vector<Rank> ranks(mesh.nodes.size(), inner);
  const Boundary boundary(mesh);
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    const Edge& edge = mesh.edges[e];
    if (boundary.next(e) < 0) continue;
    ranks[edge.to] =
        dot(edge.tangent[1], mesh.edges[boundary.next(e)].tangent[0]) < 0.9 ? on_corner : on_edge;
  }
  for (const Edge& edge : mesh.edges) {
    for (const Index node : {edge.from, edge.to}) ranks[node] = std::max(ranks[node], on_edge);
  }
  // A node over a hole must not stand for the metal beside it.
  for (const Bridge& bridge : mesh.bridges) ranks[bridge.from] = ranks[bridge.to] = untouched;
  for (const Box& box : kept) {
    for (std::size_t n = 0; n < ranks.size(); ++n) {
      if (box.meets({mesh.nodes[n], mesh.nodes[n]})) ranks[n] = untouched;
    }
  }
  return ranks;
}

// For each node, the node that stands for it.
std::vector<Index> leaders_of(const Mesh& mesh, const std::vector<Rank>& ranks, double spacing) {
  struct Square {
    Index leader = -1;
    double merit = -1;
  };
  std::unordered_map<std::int64_t, Square> squares;
  std::vector<const Square*> square_of(mesh.nodes.size());
  const Point origin = box_around(mesh.nodes).low;
  for (Index n = 0; n < count_of(mesh.nodes); ++n) {
    if (ranks[n] == untouched) continue;
    const Point at = (mesh.nodes[n] - origin) / spacing;
    const Point corner{std::floor(at.x), std::floor(at.y)};
    Square& square = squares[std::llround(corner.y) * (1LL << 30) + std::llround(corner.x)];
    const double merit = static_cast<double>(ranks[n]) - distance(at, corner + Point{0.5, 0.5});
    if (merit > square.merit) square = {n, merit};
    square_of[n] = &square;
  }
  std::vector<Index> leaders(mesh.nodes.size());
  for (Index n = 0; n < count_of(leaders); ++n)
    leaders[n] = ranks[n] == untouched ? n : square_of[n]->leader;
  return leaders;
}

// Of edges or beams, each once, between the thin mesh's nodes.
template <class Lines>
std::vector<std::array<Index, 2>> merged_lines(const Lines& lines,
                                               const std::vector<Index>& leaders,
                                               const std::vector<Index>& number) {
  std::vector<std::array<Index, 2>> ends;
  for (const auto& line : lines) {
    const auto [from, to] = std::minmax(number[leaders[line.from]], number[leaders[line.to]]);
    if (from != to) ends.push_back({from, to});
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

// Fans of triangles over the holes, which are then cut out in their true shapes.
void cover_holes(const Mesh& mesh, const std::vector<Index>& leaders,
                 const std::vector<Index>& number, std::vector<Cell>& cells) {
  std::vector<Index> hubs(mesh.parts.openings.size(), -1);
  for (const Edge& edge : mesh.edges) {
    const Index opening = mesh.parts.labels[edge.label].opening;
    if (opening < 0 || !edge.is_outer()) continue;
    const Index from = number[leaders[edge.from]];
    const Index to = number[leaders[edge.to]];
    Index& hub = hubs[opening];
    if (hub < 0) hub = from;
    const bool has_moved = leaders[edge.from] != edge.from || leaders[edge.to] != edge.to;
    if (has_moved && from != to && from != hub && to != hub) cells.push_back({{hub, to, from, -1}});
  }
}

ThinMesh merged(const Mesh& mesh, const std::vector<BeamLine>& beams,
                const std::vector<Index>& leaders) {
  ThinMesh thin;
  std::vector<Index> number(leaders.size());
  for (Index n = 0; n < count_of(leaders); ++n) {
    if (leaders[n] != n) continue;
    number[n] = count_of(thin.source);
    thin.source.push_back(n);
    thin.nodes.push_back(mesh.nodes[n]);
  }
  std::vector<Cell> altered;
  for (const Cell& cell : mesh.cells) {
    Cell remaining;
    int n_corners = 0;
    for (const Index node : cell) {
      const Index corner = number[leaders[node]];
      if (std::ranges::count(remaining.node, corner) == 0) remaining.node.at(n_corners++) = corner;
    }
    const bool intact = std::ranges::all_of(cell, [&](Index n) { return leaders[n] == n; });
    if (n_corners >= 3) (intact ? thin.cells : altered).push_back(remaining);
  }
  thin.n_fine = thin.n_intact = count_of(thin.cells);
  thin.cells.insert(thin.cells.end(), altered.begin(), altered.end());
  thin.thinned = thin.nodes.size() < mesh.nodes.size();
  std::vector<Edge> edges = mesh.edges;
  if (thin.thinned) {
    cover_holes(mesh, leaders, number, thin.cells);
    std::erase_if(edges,
                  [&](const Edge& edge) { return mesh.parts.labels[edge.label].opening >= 0; });
  }
  thin.edges = merged_lines(edges, leaders, number);
  thin.beams = merged_lines(beams, leaders, number);
  return thin;
}

// Box by box, so that the later ones go without if there are too many.
std::vector<Cell> cells_in(const Mesh& mesh, const std::vector<Box>& boxes) {
  constexpr std::size_t most_cells = 30'000;  // about a megabyte of the page
  std::vector<Cell> cells;
  std::vector<bool> is_taken(mesh.cells.size());
  for (const Box& box : boxes) {
    for (std::size_t c = 0; c < mesh.cells.size() && cells.size() < most_cells; ++c) {
      const Point center = center_of(mesh.nodes, mesh.cells[c]);
      if (is_taken[c] || !box.meets({center, center})) continue;
      is_taken[c] = true;
      cells.push_back(mesh.cells[c]);
    }
  }
  return cells;
}

}  // namespace

ThinMesh thin_mesh(const Mesh& mesh, Index most_nodes, const std::vector<Box>& kept,
                   const std::vector<BeamLine>& beams) {
  std::vector<Index> leaders(mesh.nodes.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  if (count_of(leaders) <= most_nodes) return merged(mesh, beams, leaders);

  const std::vector<Rank> ranks = ranks_of(mesh, kept);
  for (double spacing = 1.15 * std::sqrt(area_of(mesh) / most_nodes);;) {
    leaders = leaders_of(mesh, ranks, spacing);
    double share = 0;
    for (Index n = 0; n < count_of(leaders); ++n)
      share += leaders[n] == n && ranks[n] != untouched ? 1.0 / most_nodes : 0;
    if (share <= 1) return merged(mesh, beams, leaders);
    spacing *= 1.05 * std::sqrt(share);
  }
}

void add_detail(ThinMesh& thin, Index n_whole_nodes, const Detail& detail,
                const std::vector<Box>& kept) {
  const auto first_peak = static_cast<Index>(
      std::ranges::lower_bound(thin.source, detail.first_peak_node) - thin.source.begin());
  thin.peak_nodes = {first_peak, count_of(thin.nodes)};
  const auto n_ordinary = static_cast<Index>(
      std::ranges::count_if(std::span(thin.cells).first(thin.n_intact),
                            [&](const Cell& cell) { return cell.node[0] < first_peak; }));
  std::vector<Index> number(detail.mesh.nodes.size(), -1);
  std::vector<Cell> cells = cells_in(detail.mesh, kept);
  for (Cell& cell : cells) {
    for (Index& node : std::span(cell.node).first(cell.size())) {
      if (number[node] < 0) {
        number[node] = count_of(thin.nodes);
        thin.nodes.push_back(detail.mesh.nodes[node]);
        thin.source.push_back(n_whole_nodes + node);
      }
      node = number[node];
    }
  }
  thin.cells.insert(thin.cells.begin(), cells.begin(), cells.end());
  thin.n_intact += count_of(cells);
  thin.n_fine = count_of(cells) + n_ordinary;
}

}  // namespace perfora
