// Supports on curves and at corners, and what the default mesh must resolve near them.
#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

const Names ring = {"geometry.outline=" + circle(10), "geometry.holes.0=" + circle(2)};
const std::string even_pressure = R"(loads.0={"pressure": 1e-6})";

std::string regular_polygon(int n_sides) {
  Names points;
  for (int k = 0; k < n_sides; ++k) {
    const Point p = direction(2 * pi * k / n_sides);
    points.push_back(fmt::format("[{}, {}]", p.x, p.y));
  }
  return fmt::format(R"(geometry.outline={{"shape": "polygon", "points": [{}]}})", list_of(points));
}

}  // namespace

TEST_CASE("a stiff spring on a curve is a simple support, not a clamp") {
  const Names disc = {"geometry.outline=" + circle(2), "thickness=0.01", even_pressure};
  for (const double k : {1e3, 1e9}) {
    const Run run = solve(
        disc + Names{fmt::format(R"(supports.0={{"on": "outline", "spring": {{"w": {}}}}})", k)});
    CHECK(deflection(run) * rigidity(0.01) / 1e-6 == near(5.3 / (64 * 1.3), 0.002));
  }
}

TEST_CASE("a ring on stiff radial springs spins freely, and vibrates as on a pin") {
  const Names modal =
      ring + Names{R"(analysis={"type": "modal", "modes": 2, "field": "membrane"})"};
  const Run sprung = solve(modal + Names{R"(supports.0={"on": "holes", "spring": {"un": 1e7}})"});
  const Run pinned = solve(modal + Names{R"(supports.0={"on": "holes", "fix": ["un"]})"});
  CHECK(sprung.results.modes.at(0).value == 0);
  CHECK(sprung.results.modes.at(1).value == near(pinned.results.modes.at(1).value, 1e-3));
}

TEST_CASE("a blunt hinged corner and the end of a clamp are singular") {
  const Names pressed = {outline_is("simply-supported"), even_pressure, "thickness=0.01"};
  const Run hexagon = solve(pressed + Names{regular_polygon(6)});
  CHECK(has_warning(hexagon, "singular-peak"));
  CHECK(!has_warning(hexagon, "shallow-corner"));
  CHECK(has_warning(solve(pressed + Names{regular_polygon(16)}), "shallow-corner"));
  CHECK(has_warning(
      solve(pressed +
            Names{R"(geometry.outline={"shape": "polygon", "names": ["a", "b", "c", "d", "e"],
                               "points": [[0, 0], [1, 0], [2, 0], [2, 1], [0, 1]]})",
                  R"(supports.1={"on": "a", "type": "clamped"})"}),
      "singular-peak"));
  CHECK(solve(pressed + Names{R"(supports.1={"on": "left", "type": "clamped"})"})
            .results.warnings.empty());
}

TEST_CASE("other joints that are singular, and a kink on a mirror") {
  const Names loaded = {even_pressure, "thickness=0.01"};
  CHECK(has_warning(
      solve(loaded + Names{"geometry.holes.0=" + rectangle(0.3, 0.2),
                           "geometry.holes.0.corner_radius=0.04",
                           R"(supports.0={"on": "holes", "type": "simply-supported"})"}),
      "singular-peak"));
  CHECK(has_warning(
      solve(
          ring +
          Names{
              R"(supports.0={"on": "holes", "type": "clamped"})",
              R"(regions.0={"name": "hot", "shape": "rectangle", "corner": [0, -9], "size": [9, 18]})",
              R"(loads.0={"on": "hot", "temperature": {"mean": 1e-3}})"}),
      "singular-peak"));
  CHECK(has_warning(
      solve(
          loaded +
          Names{
              outline_is("simply-supported"),
              R"(geometry.outline={"shape": "polygon", "points": [[-1, 0], [1, 0], [1, 1], [0, 1.1], [-1, 1]]})",
              R"(geometry.clip={"corner": [0, -1], "size": [2, 3]})",
              R"(supports.1={"on": "cuts", "type": "symmetry"})"}),
      "shallow-corner"));
}

TEST_CASE("the shear force at a supported bore is that of statics") {
  for (const char* type : {"clamped", "simply-supported"}) {
    const Run run =
        solve(ring + Names{even_pressure, "thickness=0.1", "probes.bore=[1, 0]",
                           fmt::format(R"(supports.0={{"on": "holes", "type": "{}"}})", type)});
    CHECK(norm(probe(run).shear) == near(12e-6, 0.1));
  }
}

TEST_CASE("a long clamped strip has enough cells across it") {
  const Run run = solve({"geometry.outline=" + rectangle(100, 1), outline_is("clamped"),
                         "thickness=1e-3", R"(analysis={"type": "modal", "modes": 1})"});
  CHECK(2 * pi * run.results.modes.at(0).value * std::sqrt(1e-3 / rigidity(1e-3)) ==
        near(22.373, 0.003));
}

TEST_CASE("a stiff bed is resolved at a point load and at an edge") {
  const Names bed = {"theory=kirchhoff", "thickness=0.01", "material.nu=0",
                     R"(supports.0={"on": "plate", "spring": {"w": 1e5}})"};
  const double stiffness = 1000 * 1e-6 / 12;
  CHECK(deflection(solve(bed + Names{R"(loads.0={"at": [0, 0], "force": [0, 0, 1e-3]})"})) ==
        near(1e-3 / (8 * std::sqrt(1e5 * stiffness)), 0.005));
  CHECK(deflection(solve(bed + Names{R"(loads.0={"on": "left", "line_force": [0, 0, 1]})"})) ==
        near(2 * std::pow(1e5 / (4 * stiffness), 0.25) / 1e5, 0.005));
}

TEST_CASE("a strip with free edges twists as Saint-Venant says") {
  const Run run =
      solve({"geometry.outline=" + rectangle(5, 1), "thickness=1e-3",
             "regions.0=" + rectangle(9, 9), "regions.0.name=all", "regions.0.thickness=0.05",
             R"(loads.0={"on": ["left", "right"], "line_force": [0, 0, {"expr": "1e-6*x*y"}]})",
             R"(probes={"a": [-1, 0], "b": [1, 0]})"});
  const double twist =
      (probe(run, 1).displacement[bending][1] - probe(run, 0).displacement[bending][1]) / 2;
  const double stiffness = 1000 / 2.6 * std::pow(0.05, 3) / 3 * (1 - 0.63 * 0.05);
  CHECK(twist == near(2.5e-6 / 12 / stiffness, 0.005));
}

TEST_CASE("tiny holes in a long cantilever leave its first mode as it is") {
  const Names beam = {"geometry.outline=" + rectangle(2000, 200),
                      "geometry.holes.0=" + circle(0.5, {800, 0}), "material.nu=0",
                      "theory=kirchhoff", R"(supports.0={"on": "left", "type": "clamped"})"};
  const double stiffness = 1000.0 / 12;
  CHECK(
      solve(beam + Names{R"(analysis={"type": "modal", "modes": 1})"}).results.modes.at(0).value ==
      near(3.51602 * std::sqrt(stiffness) / (2 * pi * 4e6), 1e-3));
  CHECK(solve(beam + Names{R"(analysis={"type": "buckling", "modes": 1})",
                           "geometry.holes.0.diameter=2",
                           R"(loads.0={"on": "right", "normal_traction": -1})"})
            .results.modes.at(0)
            .value == near(pi * pi * stiffness / 16e6, 1e-3));
}

TEST_CASE("a name in capitals gets the same mesh, and its spring the same unit") {
  const auto on_bed = [](std::string_view name) {
    return solve({"units=SI", "thickness=0.01", "theory=kirchhoff",
                  R"(loads.0={"at": [0, 0], "force": [0, 0, 1e-3]})",
                  fmt::format(R"(supports.0={{"on": "{}", "spring": {{"w": "1 kPa/m"}}}})", name)});
  };
  CHECK(deflection(on_bed("Plate")) == near(1e-3 / (8 * std::sqrt(1e3 * rigidity(0.01))), 0.005));
  check_contains(message_of<InputError>([&] { on_bed("outline"); }), "for a unit length");

  const Names skewed = {
      R"(geometry.outline={"shape": "polygon", "points": [[0, 0], [1, 0], [1.5, 1], [0.5, 1]]})",
      outline_is("simply-supported"), R"(loads.0={"pressure": 1})"};
  CHECK(check_case(make_case(skewed + Names{"supports.0.on=Outline"})).mesh.nodes.size() ==
        check_case(make_case(skewed)).mesh.nodes.size());
}

TEST_CASE("a region that is as stiff as the plate leaves the stress alone") {
  const Names strip = {
      "geometry.outline=" + rectangle(8, 2), "geometry.holes.0=" + circle(1),
      R"(regions.0={"name": "r", "shape": "rectangle", "corner": [0, -2], "size": [6, 4],
                                     "material": {"E": 1000, "nu": 0.3, "alpha": 1, "allowable": 4}})",
      R"(load_cases={"pull": [{"on": ["left", "right"], "normal_traction": 1}],
                                      "heat": [{"on": "r", "temperature": {"mean": 1e-3}}]})"};
  const Run run = solve(strip);
  CHECK(hole_peak(run) == near(4.348, 0.003));
  CHECK(!first_case(run).von_mises.singular);
  CHECK(*first_case(run).utilization == near(4.348 / 4, 0.003));
}

}  // namespace perfora::testing
