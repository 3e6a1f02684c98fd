#include <gmsh.h>

#include "shape/meshing/gmsh_use.hpp"
#include "shape/meshing/patch/patch.hpp"

namespace perfora {
namespace {

namespace geo = gmsh::model::geo;

constexpr int gmsh_line = 1;
constexpr int gmsh_triangle = 2;

// Gmsh's tolerances are absolute, so it gets the patch at the origin and at unit size.
struct Frame {
  Point origin;
  double scale;

  Point to_gmsh(Point p) const { return (p - origin) / scale; }
  Point from_gmsh(double x, double y) const { return origin + scale * Point{x, y}; }
};

// Draws the surface 1. All its loops are one discrete curve, which is its own mesh: Gmsh spends a
// fixed time on every curve. A node's tag is its number plus 1.
void draw(const Patch& patch, const Frame& frame, int step) {
  std::vector<bool> is_drawn(patch.nodes.size());  // loops may touch at a node
  std::vector<std::size_t> tags;
  std::vector<double> xyz;
  std::vector<std::size_t> ends;
  for (const Loop& loop : patch.loops) {
    for (std::size_t k = 0; k < loop.size(); k += step) {
      ends.insert(ends.end(), {loop[k] + 1UL, loop[(k + step) % loop.size()] + 1UL});
      if (is_drawn[loop[k]]) continue;
      is_drawn[loop[k]] = true;
      const Point p = frame.to_gmsh(patch.nodes[loop[k]]);
      tags.push_back(loop[k] + 1);
      xyz.insert(xyz.end(), {p.x, p.y, 0});
    }
  }
  const int curve = gmsh::model::addDiscreteEntity(1);
  gmsh::model::mesh::addNodes(1, curve, tags, xyz);
  gmsh::model::mesh::addElementsByType(curve, gmsh_line, {}, ends);
  geo::addPlaneSurface({geo::addCurveLoop({curve})}, 1);
  std::vector<int> points;
  points.reserve(patch.inner_nodes.size());
  for (const Index node : patch.inner_nodes) {
    const Point p = frame.to_gmsh(patch.nodes[node]);
    points.push_back(geo::addPoint(p.x, p.y, 0, 0, node + 1));
  }
  geo::synchronize();
  if (!points.empty()) gmsh::model::mesh::embed(0, points, 2, 1);
}

void set_options(GmshUse& gmsh_use, Algorithm algorithm) {
  constexpr std::array gmsh_numbers = {5, 6, 1};
  gmsh_use.set_option("Mesh.Algorithm", gmsh_numbers.at(static_cast<std::size_t>(algorithm)));
  gmsh_use.set_option("Mesh.Smoothing", 0);  // the split cells are smoothed
  gmsh_use.set_option("Mesh.MeshSizeFromPoints", 0);
  gmsh_use.set_option("Mesh.MeshSizeExtendFromBoundary", 0);
  gmsh_use.set_option("Mesh.Renumber", 0);
}

std::vector<Cell> collect(Patch& patch, const Frame& frame, int step) {
  std::vector<std::size_t> tags;
  std::vector<double> xyz;
  std::vector<double> unused;
  std::vector<Index> node_of_tag;
  const auto set = [&](std::size_t tag, Index node) {
    if (tag >= node_of_tag.size()) node_of_tag.resize(2 * tag + 1, -1);
    node_of_tag[tag] = node;
  };
  for (const Loop& loop : patch.loops) {
    for (std::size_t k = 0; k < loop.size(); k += step) set(loop[k] + 1, loop[k]);
  }
  for (const Index node : patch.inner_nodes) {
    gmsh::model::mesh::getNodes(tags, xyz, unused, 0, node + 1, false, false);
    for (const std::size_t tag : tags) set(tag, node);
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
  draw(patch, frame, step);
  set_options(gmsh_use, algorithm);
  // Newer versions of Gmsh pass one more argument.
  gmsh::model::mesh::setSizeCallback([&](int, int, double x, double y, double, auto...) {
    return step * size_at(frame.from_gmsh(x, y)) / frame.scale;
  });
  gmsh::model::mesh::generate(2);
  gmsh::model::mesh::removeSizeCallback();
  if (gmsh_use.first_error()) return {};
  return collect(patch, frame, step);
}

}  // namespace perfora
