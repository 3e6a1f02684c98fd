#include "shape/meshing/generate.hpp"

#include <random>

#include "shape/geometry/domain/make_domain.hpp"
#include "shape/mesh/locate.hpp"
#include "shape/mesh/split.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

Mesh mesh_of(const Geometry& geometry, const MeshRules& rules,
             const std::vector<Point>& points = {}) {
  const Domain domain = make_domain(geometry, points);
  return generate_mesh(domain, SizeField(domain, rules), rules.triangles, geometry.lattices);
}

// By Euler's formula, from the cells alone; also checks that no node hangs and no cell is poor.
Index count_holes(const Mesh& mesh) {
  const CellsAtNodes cells(count_of(mesh.nodes), mesh.cells);
  Index n_sides = 0;
  Index n_open = 0;
  double worst = 1;
  for (const Cell& cell : mesh.cells) {
    worst = std::min(worst, quality_of(mesh.nodes, cell));
    for (int k = 0; k < cell.size(); ++k, ++n_sides)
      n_open += cells.side(cell.after(k), cell.node[k]).cell < 0 ? 1 : 0;
  }
  CHECK(worst > 0.1);
  CHECK(n_open == count_of(mesh.edges));
  return 1 - (count_of(mesh.nodes) - (n_sides + n_open) / 2 + count_of(mesh.cells));
}

Geometry perforated(const Shape& outline, const Shape& hole, const Lattice& lattice,
                    double margin) {
  Geometry geometry{.outline = outline, .lattices = {lattice}};
  for (const Shape& copy : fill_pattern(hole, lattice, outline, margin)) {
    geometry.holes.push_back({fmt::format("h.{}", geometry.holes.size() + 1), "h", copy});
  }
  return geometry;
}

}  // namespace

TEST_CASE("a lattice's tiles are copies, and join into one mesh") {
  const Shape hole = make_circle({}, 0.6);
  for (const Geometry& geometry :
       {perforated(make_rectangle({}, {13, 13}), hole, make_lattice(Layout::square, {}, 1), 0),
        perforated(make_circle({}, 15), hole, make_lattice(Layout::triangular, {}, 1, 0.3), 0.3),
        perforated(make_rectangle({}, {16.6, 10.7}), make_slot({}, 0.9, 0.3),
                   {{}, {1.2, 0}, {0, 0.7}}, 0.2)}) {
    for (const bool triangles : {false, true}) {
      const Mesh mesh = mesh_of(geometry, {.triangles = triangles,
                                           .far_size = 0.4,
                                           .growth = 0.3,
                                           .hole_chords = 24,
                                           .across_ligament = 2});
      CHECK(count_holes(mesh) == count_of(geometry.holes));
      Index n_copies = 0;
      double mismatch = 0;
      for (Index c = 0; c < count_of(mesh.cells); ++c) {
        const auto side = [&](Index cell) {
          return mesh.nodes[mesh.cells[cell].node[2]] - mesh.nodes[mesh.cells[cell].node[0]];
        };
        n_copies += mesh.original[c] != c ? 1 : 0;
        mismatch = std::max(mismatch, distance(side(c), side(mesh.original[c])));
      }
      CHECK(n_copies > count_of(mesh.cells) / 2);
      CHECK(mismatch < 1e-9);
    }
  }
}

TEST_CASE("many holes without a pattern are meshed in pieces that join") {
  std::mt19937 random(1);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  Geometry geometry{make_rectangle({}, {11, 11})};
  for (int x = -5; x <= 5; ++x) {
    for (int y = -5; y <= 5; ++y) {
      const Point center{x + between(-0.1, 0.1), y + between(-0.1, 0.1)};
      const double size = between(0.3, 0.7);
      geometry.holes.push_back({fmt::format("h.{}", geometry.holes.size() + 1), "h",
                                (x + y) % 3 == 0 ? make_slot(center, size, size / 2, between(0, pi))
                                                 : make_circle(center, size)});
    }
  }
  for (const bool triangles : {false, true}) {
    const Point mark{0.5, 0.5};
    const Mesh mesh = mesh_of(geometry,
                              {.triangles = triangles,
                               .far_size = 0.2,
                               .growth = 0.3,
                               .hole_chords = 24,
                               .outline_chords = 24,
                               .across_ligament = 2},
                              {mark});
    CHECK(count_holes(mesh) == 121);
    CHECK(Locator(mesh).node_at(mark));
    // Cells come piece after piece; from one surface they would come from all over it.
    Box last_cells;
    for (std::size_t c = mesh.cells.size() - 500; c < mesh.cells.size(); ++c)
      last_cells.add(mesh.nodes[mesh.cells[c].node[0]]);
    CHECK(last_cells.diagonal() < 9);
  }
}

TEST_CASE("a quadrilateral is cut through its flat corner") {
  const std::vector<Point> nodes = {{0, 0}, {1, 0}, {2, 0}, {1, 3}};
  std::vector<Cell> halves;
  cut_into_triangles(nodes, {{0, 1, 2, 3}}, halves);
  for (const Cell& half : halves) CHECK(area_of(nodes, half) == 1.5);
}

TEST_CASE("the sizes asked for are kept, and the estimate of the nodes is near") {
  Geometry geometry{make_rectangle({}, {10, 10})};
  geometry.holes = {{"a", "a", make_circle({-1.02, 0}, 2)}, {"b", "b", make_circle({1.02, 0}, 2)}};
  const MeshRules rules{.far_size = 0.25};
  const Mesh mesh = mesh_of(geometry, rules);
  CHECK(count_holes(mesh) == 2);
  for (const Edge& edge : mesh.edges) {
    const bool on_hole = mesh.parts.labels[edge.label].opening >= 0;
    const double wanted = norm(mesh.nodes[edge.from]) < 0.03 ? 0.04 / 6
                          : on_hole                          ? 2 * pi / 96
                                                             : 0.25;
    CHECK(norm(mesh.chord(edge)) < 1.15 * wanted);
  }
  const Domain domain = make_domain(geometry);
  CHECK(estimate_nodes(domain, SizeField(domain, rules)) == near(count_of(mesh.nodes), 0.25));
}

TEST_CASE("marked points become nodes, and the mesh follows regions") {
  Geometry geometry{make_circle({1e6, 1e6}, 10)};
  geometry.regions = {{"half", make_rectangle({1e6 + 5, 1e6}, {10, 20})},
                      {"patch", make_rectangle({1e6, 1e6}, {2, 2})}};
  const std::vector<Point> points = {
      {1e6 + 3, 1e6 + 4}, {1e6 - 2.345, 1e6 + 0.5}, {1e6, 1e6 + 0.3}};
  const Mesh mesh = mesh_of(geometry, {.far_size = 0.5}, points);
  CHECK(count_holes(mesh) == 0);
  for (const Point p : points) CHECK(distance(mesh.nodes[Locator(mesh).nearest_node(p)], p) < 1e-8);
  const std::vector<bool> in_patch = zones_named(mesh.parts, {"patch"});
  double area = 0;
  for (const Cell& cell : mesh.cells) area += in_patch[cell.zone] ? area_of(mesh.nodes, cell) : 0;
  CHECK(area == near(4, 1e-8));
}

}  // namespace perfora::testing
