#include "shape/meshing/structured.hpp"

#include "core/error.hpp"
#include "shape/geometry/domain/make_domain.hpp"
#include "shape/mesh/split.hpp"

namespace perfora {
namespace {

// Counter-clockwise, from the one most like the outline's first.
std::array<Border, 4> four_sides(const Domain& plain, Point first_direction) {
  const std::vector<Border>& borders = plain.borders;
  const auto is_curved = [](const Border& border) { return border.curve.arc.has_value(); };
  if (borders.size() != 4 || !plain.parts.openings.empty() ||
      std::ranges::any_of(borders, is_curved)) {
    throw InputError(
        "mesh.divisions needs a plate with four straight sides and no holes. Use "
        "mesh.size instead.");
  }
  std::array<Border, 4> sides{std::ranges::max(borders, {}, [&](const Border& border) {
    return dot(border.curve.tangent(0), first_direction);
  })};
  for (int k = 1; k < 4; ++k)
    sides[k] = *std::ranges::find(borders, sides[k - 1].to, &Border::from);
  for (int k = 0; k < 4; ++k) {
    if (cross(sides[k].curve.tangent(0), sides[(k + 1) % 4].curve.tangent(0)) < 1e-6) {
      throw InputError("mesh.divisions needs a convex outline. Use mesh.size instead.");
    }
  }
  return sides;
}

void assign_zones(Mesh& mesh, const Domain& domain) {
  const BorderSearch search(domain);
  for (Cell& cell : mesh.cells) {
    const Point center = center_of(mesh.nodes, cell);
    cell.zone = search.zone_at(center);
    for (const Index node : cell) {
      if (search.zone_at(between(center, mesh.nodes[node], 0.999)) == cell.zone) continue;
      throw InputError(
          "mesh.divisions does not follow a region's border near {}. Choose divisions "
          "that do, or use mesh.size.",
          to_string(center));
    }
  }
  for (Index zone = 0; zone < count_of(domain.parts.zones); ++zone) {
    if (std::ranges::count(mesh.cells, zone, &Cell::zone) > 0) continue;
    throw InputError(
        "mesh.divisions is too coarse to resolve the region {}. Use mesh.size instead.",
        list_of(domain.parts.zones[zone]));
  }
  mesh.parts.zones = domain.parts.zones;
}

// Gives the mesh the edges of the whole domain, whose lines must follow the cells' sides.
void follow_lines(Mesh& mesh, const Domain& domain) {
  const BorderSearch search(domain);
  const double tolerance = 4 * tolerance_in(domain.box);
  std::vector<double> followed(domain.borders.size());
  mesh.edges.clear();
  for (const Cell& cell : mesh.cells) {
    for (int k = 0; k < cell.size(); ++k) {
      const Point from = mesh.nodes[cell.node[k]];
      const Point to = mesh.nodes[cell.after(k)];
      const Index b = search.nearest(between(from, to, 0.5)).item;
      const Curve& curve = domain.borders[b].curve;
      if (domain.borders[b].label < 0 || curve.arc || dot(curve.tangent(0), to - from) < 0 ||
          std::max(curve.distance_to(from), curve.distance_to(to)) > tolerance)
        continue;
      mesh.edges.push_back({cell.node[k],
                            cell.after(k),
                            domain.borders[b].label,
                            {curve.tangent(0), curve.tangent(0)}});
      followed[b] += distance(from, to);
    }
  }
  for (Index b = 0; b < count_of(followed); ++b) {
    const Curve& curve = domain.borders[b].curve;
    if (domain.borders[b].label < 0 || followed[b] > distance(curve.from, curve.to) - 2 * tolerance)
      continue;
    throw InputError(
        "mesh.divisions does not follow a line near {}. Choose divisions that do, or use "
        "mesh.size.",
        to_string(curve.at(0.5)));
  }
  mesh.parts.labels = domain.parts.labels;
  attach_edges(mesh);
}

}  // namespace

Mesh structured_mesh(const Geometry& geometry, Index nx, Index ny, bool triangles) {
  Geometry without_regions = geometry;
  without_regions.regions.clear();
  without_regions.lines.clear();
  const Domain plain = make_domain(without_regions);
  const Shape& frame =
      geometry.outline.curves[0].arc && geometry.clip ? *geometry.clip : geometry.outline;
  const std::array<Border, 4> sides = four_sides(plain, frame.curves[0].tangent(0));

  Mesh mesh{.parts = plain.parts};
  for (Index j = 0; j <= ny; ++j) {
    for (Index i = 0; i <= nx; ++i) {
      mesh.nodes.push_back(between(sides[0].curve.at(1.0 * i / nx),
                                   sides[2].curve.at(1 - 1.0 * i / nx), 1.0 * j / ny));
    }
  }
  const Index row = nx + 1;
  for (Index j = 0; j < ny; ++j) {
    for (Index first = j * row; first < j * row + nx; ++first) {
      const Cell quad{{first, first + 1, first + row + 1, first + row}};
      if (triangles) {
        cut_into_triangles(mesh.nodes, quad, mesh.cells);
      } else {
        mesh.cells.push_back(quad);
      }
    }
  }
  const std::array<Index, 4> steps = {1, row, -1, -row};
  Index node = 0;
  for (int k = 0; k < 4; ++k) {
    const Point tangent = sides[k].curve.tangent(0);
    for (Index n = 0; n < (k % 2 == 0 ? nx : ny); ++n, node += steps[k]) {
      mesh.edges.push_back({node, node + steps[k], sides[k].label, {tangent, tangent}});
    }
  }
  attach_edges(mesh);
  if (!geometry.regions.empty()) assign_zones(mesh, make_domain(geometry));
  if (!geometry.lines.empty()) follow_lines(mesh, make_domain(geometry));
  return mesh;
}

}  // namespace perfora
