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

// The tags at both ends of each side of the loops; a node's tag is its number plus 1. A slit's
// sides are listed once.
struct SideEnds {
  std::vector<std::size_t> of_boundary;
  std::vector<std::size_t> of_slits;
};

SideEnds side_ends(const Patch& patch, int step) {
  const SideSet sides = sides_of(patch.loops, step);
  SideEnds ends;
  for (const Loop& loop : patch.loops) {
    for (std::size_t k = 0; k < loop.size(); k += step) {
      const Index from = loop[k];
      const Index to = loop[(k + step) % loop.size()];
      const bool is_slit = sides.contains({to, from});
      if (is_slit && from > to) continue;
      std::vector<std::size_t>& list = is_slit ? ends.of_slits : ends.of_boundary;
      list.insert(list.end(), {from + 1UL, to + 1UL});
    }
  }
  return ends;
}

// A discrete curve is its own mesh. It owns those of its nodes that are not drawn yet.
int draw_curve(const Patch& patch, const Frame& frame, const std::vector<std::size_t>& ends,
               std::vector<bool>& is_drawn) {
  std::vector<std::size_t> tags;
  std::vector<double> xyz;
  for (const std::size_t tag : ends) {
    if (is_drawn[tag - 1]) continue;
    is_drawn[tag - 1] = true;
    const Point p = frame.to_gmsh(patch.nodes[tag - 1]);
    tags.push_back(tag);
    xyz.insert(xyz.end(), {p.x, p.y, 0});
  }
  const int curve = gmsh::model::addDiscreteEntity(1);
  gmsh::model::mesh::addNodes(1, curve, tags, xyz);
  gmsh::model::mesh::addElementsByType(curve, gmsh_line, {}, ends);
  return curve;
}

// Draws the surface 1. Its whole boundary is one curve, since Gmsh spends a fixed time on each. The
// slits are another, which is embedded: as a part of the boundary, triangles could cross it.
void draw(const Patch& patch, const Frame& frame, int step) {
  const SideEnds ends = side_ends(patch, step);
  std::vector<bool> is_drawn(patch.nodes.size());
  const int boundary = draw_curve(patch, frame, ends.of_boundary, is_drawn);
  std::vector<int> slits;
  if (!ends.of_slits.empty()) slits.push_back(draw_curve(patch, frame, ends.of_slits, is_drawn));
  geo::addPlaneSurface({geo::addCurveLoop({boundary})}, 1);
  std::vector<int> points;
  points.reserve(patch.inner_nodes.size());
  for (const Index node : patch.inner_nodes) {
    const Point p = frame.to_gmsh(patch.nodes[node]);
    points.push_back(geo::addPoint(p.x, p.y, 0, 0, node + 1));
  }
  geo::synchronize();
  if (!points.empty()) gmsh::model::mesh::embed(0, points, 2, 1);
  if (!slits.empty()) gmsh::model::mesh::embed(1, slits, 2, 1);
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
