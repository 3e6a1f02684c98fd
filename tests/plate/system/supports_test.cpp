// What supports hold, what their names stand for, and which corners are singular.
#include "plate/system/supports/supports.hpp"

#include "support/testing.hpp"

namespace perfora::testing {
namespace {

// A regular polygon of triangles round node 0. Side k is named "sk", and all are "outline". The
// first triangle is the region "wedge".
Mesh polygon_fan(int n_sides, double turn = 0) {
  Mesh mesh{.nodes = {{}}};
  mesh.parts.zones = {{}, {"wedge"}};
  for (int k = 0; k < n_sides; ++k) mesh.nodes.push_back(direction(turn + 2 * pi * k / n_sides));
  for (int k = 0; k < n_sides; ++k) {
    const Index next = 1 + (k + 1) % n_sides;
    const Point along = unit(mesh.nodes[next] - mesh.nodes[k + 1]);
    mesh.cells.push_back({{0, k + 1, next, -1}, k == 0 ? 1 : 0});
    mesh.edges.push_back({k + 1, next, k, {along, along}});
    mesh.parts.labels.push_back({{"outline", fmt::format("s{}", k)}});
  }
  attach_edges(mesh);
  return mesh;
}

Support holding(const Names& on, const std::vector<Component>& components) {
  Support support{"support", {"supports.0", on}};
  for (const Component c : components) support.fix[c] = 0;
  return support;
}

// How many of a node's three unknowns the holds take away.
int rank_at(const FieldSupports& supports, Index node) {
  std::vector<Triple> basis;
  for (const Hold& hold : supports.holds) {
    if (hold.node != node) continue;
    Triple rest = hold.direction;
    for (const Triple& earlier : basis) {
      const double share = dot(rest, earlier) / dot(earlier, earlier);
      for (int c = 0; c < 3; ++c) rest[c] -= share * earlier[c];
    }
    if (dot(rest, rest) > 1e-12) basis.push_back(rest);
  }
  return count_of(basis);
}

FieldSupports held_by(const Mesh& mesh, const Support& support, Field field) {
  const Model model{.supports = {support}};
  return supports_of(Plate(mesh, model), field);
}

}  // namespace

TEST_CASE("a simple support clamps a square corner, and hinges a gentle one") {
  const Support hinge = holding({"outline"}, {w});
  CHECK(rank_at(held_by(polygon_fan(4, 0.3), hinge, bending), 1) == 3);
  CHECK(rank_at(held_by(polygon_fan(12, 0.3), hinge, bending), 1) == 2);
  CHECK(rank_at(held_by(polygon_fan(12, 0.3), hinge, bending), 0) == 0);
  CHECK(held_by(polygon_fan(4), hinge, membrane).holds.empty());
}

TEST_CASE("rollers on a slanted edge hold the displacement across it alone") {
  const Mesh mesh = polygon_fan(4, 0.3);
  const FieldSupports supports = held_by(mesh, holding({"s0"}, {un}), membrane);
  REQUIRE(supports.holds.size() == 2);
  const Point outward = direction(0.3 + pi / 4);
  for (const Hold& hold : supports.holds)
    CHECK(dot(hold.direction, {outward.x, outward.y, 0}) == near(1, 1e-12));
  CHECK(supports.edges[0] == EdgeState::mirror);
  CHECK(supports.edges[1] == EdgeState::free);
}

TEST_CASE("a region that holds w is clamped at each of its nodes") {
  const FieldSupports supports = held_by(polygon_fan(6), holding({"wedge"}, {w}), bending);
  for (const Index node : {0, 1, 2}) CHECK(rank_at(supports, node) == 3);
  CHECK(rank_at(supports, 3) == 0);
}

TEST_CASE("supports are refused where they mean nothing") {
  const auto refusal = [](const Support& support) {
    return message_of<InputError>([&] { held_by(polygon_fan(4), support, membrane); });
  };
  check_contains(refusal(holding({"wedge"}, {un})), "need an edge");
  check_contains(refusal(holding({"outlin"}, {u})), "outline");
  Support spring = holding({"Plate"}, {});
  spring.spring[u] = 1;
  spring.spring_extent = 1;
  check_contains(refusal(spring), "for a unit area");
}

TEST_CASE("a name may differ in case") {
  const Parts parts = polygon_fan(4).parts;
  const NamedParts named = resolve_names(parts, {}, {"key", {"S2", "WEDGE"}}, Wanted::anything);
  CHECK(named.labels == std::vector{false, false, true, false});
  CHECK(named.zones == std::vector{false, true});
}

TEST_CASE("the kind of a support follows the edge, and supports on one edge add up") {
  CHECK(holding({}, {u}).kind(membrane, {0, 1}) == Fixity::symmetry);
  CHECK(holding({}, {u}).kind(membrane, {1, 0}) == Fixity::hinged);
  CHECK(holding({}, {u}).kind(membrane, direction(1)) == Fixity::oblique);
  CHECK(holding({}, {u}).kind(bending, {0, 1}) == Fixity::free);
  CHECK(holding({}, {w, rx}).kind(bending, {1, 0}) == Fixity::clamped);
  CHECK(holding({}, {w, ry}).kind(bending, {1, 0}) == Fixity::hinged);

  const Mesh mesh = polygon_fan(4, 0.3);
  const Model model{.supports = {holding({"outline"}, {u}), holding({"s1"}, {v})}};
  const Plate plate(mesh, model);
  CHECK(plate.fixity(mesh.edges[0], 0, membrane) == Fixity::oblique);
  CHECK(plate.fixity(mesh.edges[1], 0, membrane) == Fixity::clamped);
}

TEST_CASE("the boundary knows each edge's neighbours and turn") {
  const Mesh mesh = polygon_fan(6);
  const Boundary boundary(mesh);
  CHECK(boundary.next(5) == 0);
  CHECK(boundary.previous(0) == 5);
  CHECK(boundary.turn(2) == near(60 * degree, 1e-12));
  CHECK(!boundary.is_smooth(2));
}

TEST_CASE("corners are singular beyond Williams's angles") {
  const auto singular = [](Fixity a, Fixity b, double degrees, CornerTheory theory) {
    return is_singular({a, b, degrees * degree}, theory);
  };
  CHECK(singular(Fixity::clamped, Fixity::free, 90, CornerTheory::plane_stress));
  CHECK(!singular(Fixity::clamped, Fixity::free, 90, CornerTheory::kirchhoff));
  CHECK(singular(Fixity::hinged, Fixity::hinged, 120, CornerTheory::kirchhoff));
  CHECK(!singular(Fixity::hinged, Fixity::hinged, 180, CornerTheory::kirchhoff));
  CHECK(!singular(Fixity::symmetry, Fixity::hinged, 90, CornerTheory::kirchhoff));
  CHECK(singular(Fixity::symmetry, Fixity::hinged, 60, CornerTheory::kirchhoff));
  CHECK(singular(Fixity::free, Fixity::symmetry, 100, CornerTheory::plane_stress));
}

}  // namespace perfora::testing
