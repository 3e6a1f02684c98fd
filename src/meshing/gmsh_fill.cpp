#include <gmsh.h>

#include "meshing/gmsh_use.hpp"
#include "meshing/patch.hpp"

namespace perfora {
namespace {

namespace geo = gmsh::model::geo;

constexpr int gmsh_triangle = 2;

// Gmsh's tolerances are absolute, so it gets the patch at the origin and at unit size.
struct Frame {
  Point origin;
  double scale;

  Point to_gmsh(Point p) const { return (p - origin) / scale; }
  Point from_gmsh(double x, double y) const { return origin + scale * Point{x, y}; }
};

// Draws the surface 1, and returns the node that each of Gmsh's points 1, 2, ... stands for.
std::vector<Index> draw(const Patch& patch, const Frame& frame, int step) {
  std::vector<Index> node_of_point;
  const auto add_point = [&](Index node) {
    node_of_point.push_back(node);
    const Point p = frame.to_gmsh(patch.nodes[node]);
    return geo::addPoint(p.x, p.y, 0, 0, count_of(node_of_point));
  };
  std::map<Index, int> point_of_node;  // loops may touch at a node
  const auto point_at = [&](Index node) {
    const auto [entry, is_new] = point_of_node.try_emplace(node);
    return is_new ? entry->second = add_point(node) : entry->second;
  };
  std::vector<int> curve_loops;
  for (const Loop& loop : patch.loops) {
    std::vector<int> lines;
    for (std::size_t k = 0; k < loop.size(); k += step) {
      const int from = point_at(loop[k]);
      lines.push_back(geo::addLine(from, point_at(loop[(k + step) % loop.size()])));
      geo::mesh::setTransfiniteCurve(lines.back(), 2);
    }
    curve_loops.push_back(geo::addCurveLoop(lines));
  }
  geo::addPlaneSurface(curve_loops, 1);
  std::vector<int> inner_points;
  inner_points.reserve(patch.inner_nodes.size());
  for (const Index node : patch.inner_nodes) inner_points.push_back(add_point(node));
  geo::synchronize();
  if (!inner_points.empty()) gmsh::model::mesh::embed(0, inner_points, 2, 1);
  return node_of_point;
}

void set_options(GmshUse& gmsh_use, Algorithm algorithm) {
  constexpr std::array gmsh_numbers = {5, 6, 1};
  gmsh_use.set_option("Mesh.Algorithm", gmsh_numbers.at(static_cast<std::size_t>(algorithm)));
  gmsh_use.set_option("Mesh.Smoothing", 0);  // the split cells are smoothed
  gmsh_use.set_option("Mesh.MeshSizeFromPoints", 0);
  gmsh_use.set_option("Mesh.MeshSizeExtendFromBoundary", 0);
  gmsh_use.set_option("Mesh.LcIntegrationPrecision", 1e-2);
}

std::vector<Cell> collect(Patch& patch, const Frame& frame,
                          const std::vector<Index>& node_of_point) {
  std::vector<std::size_t> tags;
  std::vector<double> xyz;
  std::vector<double> unused;
  std::vector<Index> node_of_tag;
  const auto set = [&](std::size_t tag, Index node) {
    if (tag >= node_of_tag.size()) node_of_tag.resize(2 * tag + 1, -1);
    node_of_tag[tag] = node;
  };
  for (int point = 1; point <= count_of(node_of_point); ++point) {
    gmsh::model::mesh::getNodes(tags, xyz, unused, 0, point, false, false);
    for (const std::size_t tag : tags) set(tag, node_of_point[point - 1]);
  }
  gmsh::model::mesh::getNodes(tags, xyz, unused, 2, 1, false, false);
  for (std::size_t k = 0; k < tags.size(); ++k) {
    set(tags[k], count_of(patch.nodes));
    patch.nodes.push_back(frame.from_gmsh(xyz[3 * k], xyz[3 * k + 1]));
  }

  std::vector<std::size_t> cell_tags;
  std::vector<std::size_t> corners;
  gmsh::model::mesh::getElementsByType(gmsh_triangle, cell_tags, corners);
  std::vector<Cell> cells(cell_tags.size());
  for (std::size_t k = 0; k < corners.size(); ++k) {
    if (corners[k] >= node_of_tag.size() || node_of_tag[corners[k]] < 0)
      return {};  // it split an edge
    cells[k / 3].node[k % 3] = node_of_tag[corners[k]];
  }
  for (Cell& cell : cells) {
    if (area_of(patch.nodes, cell) < 0) std::swap(cell.node[1], cell.node[2]);
  }
  return cells;
}

}  // namespace

std::vector<Cell> fill_with_gmsh(Patch& patch, const SizeAt& size_at, Algorithm algorithm,
                                 int step) {
  const Box box = box_around(patch.nodes);
  const Frame frame{box.center(), box.diagonal()};
  GmshUse gmsh_use;
  const std::vector<Index> node_of_point = draw(patch, frame, step);
  set_options(gmsh_use, algorithm);
  // Newer versions of Gmsh pass one more argument.
  gmsh::model::mesh::setSizeCallback([&](int, int, double x, double y, double, auto...) {
    return step * size_at(frame.from_gmsh(x, y)) / frame.scale;
  });
  gmsh::model::mesh::generate(2);
  gmsh::model::mesh::removeSizeCallback();
  if (gmsh_use.first_error()) return {};
  return collect(patch, frame, node_of_point);
}

}  // namespace perfora
