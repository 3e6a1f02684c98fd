// Every result either converges, or says that it depends on the mesh.
#include "plate/stress/state.hpp"
#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

std::string warning_of(const Run& run, std::string_view code) {
  const auto found = std::ranges::find(run.results.warnings, code, &Warning::code);
  return found == run.results.warnings.end() ? "" : found->message;
}

std::string on_four_points(std::string_view fixed) {
  return fmt::format(
      R"(supports=[{{"at": [-0.4, -0.4], "fix": {0}}}, {{"at": [0.4, -0.4], "fix": {0}}},
                                  {{"at": [0.4, 0.4], "fix": {0}}}, {{"at": [-0.4, 0.4], "fix": {0}}}])",
      fixed);
}

const std::string lightly_pressed = R"(loads.0={"pressure": 1e-6})";

}  // namespace

TEST_CASE("joints of loads, supports and sections are singular, and say what they are") {
  const std::vector<std::pair<std::string, Names>> joints = {
      {"the end of a load",
       {R"(geometry.outline={"shape": "polygon", "names": ["b", "r", "t1", "lug", "t2", "l"],
                             "points": [[0, 0], [2, 0], [2, 1], [1.2, 1], [1, 1], [0, 1]]})",
        R"(supports.0={"on": ["b", "l"], "type": "symmetry"})",
        R"(loads.0={"on": "lug", "traction": [1, 0]})"}},
      {"a heated corner",
       {outline_is("simply-supported"), "theory=kirchhoff", "thickness=0.01",
        R"(loads.0={"temperature": {"difference": 1e-6}})"}},
      {"a region's border",
       {"geometry.outline=" + rectangle(2, 1), "geometry.holes.0=" + circle(0.4), "thickness=0.02",
        "regions.0=" + rectangle(0.4, 1), "regions.0.name=r", "regions.0.thickness=0.04",
        outline_is("clamped"), lightly_pressed}},
      {"the end of a support",
       {R"(geometry.outline={"shape": "polygon", "points": [[0, 0], [100, 0], [100, 37.5], [40, 37.5], [40, 75], [0, 75]],
                             "radii": [4, 4, 4, 4, 4, 4]})",
        "geometry.holes.0=" + circle(7.5, {50, 0}), "thickness=5", lightly_pressed,
        R"(supports.0={"on": "holes", "type": "clamped"})"}}};
  for (const auto& [cause, changes] : joints) {
    const Run run = solve(changes);
    CHECK(first_case(run).von_mises.singular);
    check_contains(warning_of(run, "singular-peak"), cause);
  }
}

TEST_CASE("a sharp hole is marked, though the plate's peak is elsewhere") {
  const Names strip = {
      "geometry.outline=" + rectangle(4, 1), pull, "geometry.holes.0=" + circle(0.6, {-1, 0}),
      R"(geometry.holes.1={"shape": "rectangle", "center": [1, 0], "size": [0.2, 0.1]})"};
  const Run run = solve(strip);
  CHECK(!first_case(run).von_mises.singular);
  CHECK(!first_case(run).holes.at(0).value.singular);
  CHECK(first_case(run).holes.at(1).value.singular);
  CHECK(first_case(run).openings.at(1).singular);
  CHECK(!solve(strip + Names{"mesh.accuracy=0.02"}).accuracy->reached);
}

TEST_CASE("a joint where the stress does not rise is not singular") {
  const Run bent = solve({"geometry.outline=" + rectangle(4, 1),
                          R"(loads.0={"on": ["left", "right"], "normal_traction": {"expr": "y"}})",
                          R"(supports.0={"at": [0, 0.5], "fix": ["u", "v", "rz"]})"});
  CHECK(first_case(bent).von_mises.value == near(0.5, 0.005));
  CHECK(bent.results.warnings.empty());
}

TEST_CASE("a hole that the border of a thinner region crosses is marked") {
  const Run run =
      solve({"geometry.outline=" + rectangle(2, 1.7), "thickness=0.009",
             "geometry.holes.0=" + circle(0.3, {-0.22, -0.28}),
             "geometry.holes.1=" + circle(0.27, {-0.7, 0.3}), "regions.0=" + rectangle(0.4, 3),
             "regions.0.name=r", "regions.0.thickness=0.0065", outline_is("simply-supported"),
             R"(loads.0={"pressure": 1e-9})"});
  CHECK(first_case(run).holes.at(0).value.singular);
  CHECK(!first_case(run).holes.at(1).value.singular);
}

TEST_CASE("triangles find the moment on a straight clamped edge") {
  const Run run = solve({outline_is("clamped"), "theory=kirchhoff", "thickness=0.01",
                         lightly_pressed, "mesh.elements=triangle"});
  const double stress = 6 * 0.05133 * 1e-6 / 1e-4;  // Taylor and Govindjee's moment
  CHECK(first_case(run).von_mises.value == near(stress * std::sqrt(1 - 0.3 + 0.09), 0.005));
}

TEST_CASE("the peak under a collar in Kirchhoff's theory does not depend on the cells") {
  const Case collared =
      make_case({"geometry.holes.0=" + circle(0.2, {-0.2, -0.15}), "theory=kirchhoff",
                 "thickness=0.002", outline_is("clamped"), R"(loads.0={"pressure": 1e-9})",
                 R"(stiffeners.0={"name": "collar", "on": "holes", "side": "middle",
                        "section": {"shape": "flat", "height": 0.012, "thickness": 0.002}})"});
  Case with_triangles = collared;
  with_triangles.mesh.triangles = true;
  CHECK(hole_peak(run_once(with_triangles)) == near(hole_peak(run_once(collared)), 0.005));
}

// Kelvin's solution, averaged over the disc. On the rim, in line with the force P, the stresses are
// (5 + ν)/2 and (3ν − 1)/2 times P/4πat.
TEST_CASE("a force in the plane has its peak on the rim of its disc") {
  const double peak = von_mises({2.65, -0.05, 0}) / (4 * pi * 0.01);
  for (const std::string elements : {"quad", "triangle"}) {
    const Run run =
        solve({"geometry.outline=" + circle(1), outline_is("clamped"), "mesh.elements=" + elements,
               R"(loads.0={"at": [0, 0], "diameter": 0.02, "force": [0.6, 0.8]})"});
    CHECK(first_case(run).von_mises.value == near(peak, 0.01));
  }
}

TEST_CASE("a stiffener under a disc is marked if the force is in the plane") {
  const Names pulled = {outline_is("clamped"),
                        "theory=kirchhoff",
                        "thickness=0.02",
                        R"(lines.0={"name": "bar", "points": [[-0.5, 0.01], [0.5, 0.01]]})",
                        R"(stiffeners.0={"name": "rib", "on": "bar", "side": "top",
                       "section": {"shape": "flat", "height": 0.08, "thickness": 0.04}})",
                        R"(loads.0={"at": [0, 0], "diameter": 0.04, "force": [0.6, 0.8]})"};
  check_contains(warning_of(solve(pulled), "singular-peak"), "a stiffener under");
  const Names held = {R"(supports.0={"at": [0, 0], "diameter": 0.04, "fix": ["u", "v", "rz"]})",
                      R"(loads.0={"on": "right", "traction": [1, 0]})"};
  check_contains(warning_of(solve(pulled + held), "singular-peak"), "a stiffener under");
  CHECK(!first_case(solve(pulled + Names{"loads.0.force=[0, 0, 1e-6]"})).von_mises.singular);
  CHECK(!first_case(solve(pulled + Names{"loads.0.at=[0, 0.2]"})).von_mises.singular);
}

TEST_CASE("a notch in a clamped rim is right or marked") {
  const Case disc =
      make_case({"geometry.outline=" + circle(1), "geometry.holes.0=" + circle(0.15, {0, -0.5}),
                 "thickness=0.0025", outline_is("clamped"), R"(loads.0={"pressure": 1e-9})"});
  const Peak notch = first_case(run_once(disc)).openings.at(0);
  CHECK((notch.singular || notch.value == near(hole_peak(run_once(disc, {2})), 0.01)));
}

TEST_CASE("refinement reaches a fillet beside many holes") {
  const Names bar = {
      R"(geometry.outline={"shape": "polygon", "names": ["a", "b", "c", "pull", "d", "e", "f", "grip"],
          "points": [[0, -50], [200, -50], [200, -20], [260, -20], [260, 20], [200, 20], [200, 50], [0, 50]],
          "radii": [0, 0, 2, 0, 0, 2, 0, 0]})",
      R"(geometry.holes.0={"shape": "circle", "center": [20, -24], "diameter": 2,
                           "pattern": {"kind": "grid", "count": [5, 4], "pitch": [16, 16]}})",
      R"(supports.0={"on": "grip", "type": "clamped"})",
      R"(loads.0={"on": "pull", "traction": [100, 0]})",
      R"(mesh={"size": 10, "hole_size": 1, "accuracy": 0.01})"};
  const Run run = solve(bar);
  CHECK(run.accuracy->reached);
  CHECK(first_case(run).von_mises.value == near(338.4, 0.01));
}

TEST_CASE("a point spoils a thick plate's deflection, and not a thin one's") {
  const Names loaded = {outline_is("simply-supported"),
                        R"(loads.0={"at": [0, 0], "force": [0, 0, 1e-6]})"};
  const Run thick = solve(loaded + Names{"thickness=0.1"});
  CHECK(first_case(thick).deflection.singular);
  check_contains(warning_of(thick, "mesh-dependent"), "\"diameter\"");
  CHECK(!has_warning(solve(loaded + Names{"thickness=0.005"}), "mesh-dependent"));
  CHECK(!has_warning(solve(loaded + Names{"thickness=0.1", "theory=kirchhoff"}), "mesh-dependent"));
}

TEST_CASE("point supports spoil the stresses only where they give way unevenly") {
  const Names slab = {"thickness=0.15", "geometry.holes.0=" + circle(0.2, {0, 0.2}),
                      lightly_pressed, on_four_points(R"(["w"])")};
  const Run even = solve(slab);
  CHECK(first_case(even).deflection.singular);
  CHECK(!first_case(even).openings.at(0).singular);
  CHECK(first_case(solve(slab + Names{R"(supports.4={"at": [0, -0.1], "fix": ["w"]})"}))
            .openings.at(0)
            .singular);
}

TEST_CASE("point supports on cells of unequal size spoil the stresses") {
  const Names slab = {"thickness=0.15", "geometry.holes.0=" + circle(0.2, {0, 0.2}),
                      lightly_pressed, on_four_points(R"(["w"])"),
                      "geometry.holes.1=" + circle(0.01, {0.42, 0.4})};
  CHECK(first_case(solve(slab)).openings.at(0).singular);
}

TEST_CASE("points spoil frequencies and buckling factors") {
  const Names modal = {R"(analysis={"type": "modal", "modes": 2})",
                       on_four_points(R"(["u", "v", "w"])")};
  CHECK(!has_warning(solve(modal + Names{"thickness=0.005"}), "mesh-dependent"));
  CHECK(has_warning(solve(modal + Names{"thickness=0.005", "analysis.field=membrane"}),
                    "mesh-dependent"));
  const Run thick = solve(modal + Names{"thickness=0.1", "mesh.size=0.1", "mesh.accuracy=0.05"});
  CHECK(has_warning(thick, "mesh-dependent"));
  CHECK(!thick.accuracy->reached);

  const Names pushed = {outline_is("simply-supported"),
                        R"(supports.1={"on": "bottom", "fix": ["u", "v"]})",
                        R"(loads.0={"at": [0, 0.5], "force": [0, -1, 0]})",
                        R"(analysis={"type": "buckling", "modes": 1})"};
  CHECK(has_warning(solve(pushed + Names{"thickness=0.04"}), "mesh-dependent"));
  CHECK(!has_warning(solve(pushed + Names{"thickness=0.002"}), "mesh-dependent"));
}

TEST_CASE("a region that stands for a bar or a flange is warned of") {
  const Names plate = {"thickness=0.01",
                       "mesh.size=0.1",
                       outline_is("clamped"),
                       lightly_pressed,
                       "regions.0=" + rectangle(0.04, 1),
                       "regions.0.name=bar"};
  check_contains(
      warning_of(solve(plate + Names{R"(supports.1={"on": "bar", "type": "simply-supported"})"}),
                 "region-held"),
      "\"lines\"");
  check_contains(warning_of(solve(plate + Names{"regions.0.thickness=0.05"}), "thick-region"),
                 "\"stiffeners\"");
  CHECK(!has_warning(solve(plate + Names{"regions.0.thickness=0.03"}), "thick-region"));
}

TEST_CASE("a coarse pattern says by how much its chords stiffen the plate") {
  const Names sheet = {
      outline_is("simply-supported"), "thickness=0.01", "theory=kirchhoff",
      R"(loads.0={"pressure": 1e-6, "plugged": true})",
      R"(geometry.holes.0={"shape": "circle", "diameter": 0.2, "center": [-0.375, -0.375],
                           "pattern": {"kind": "grid", "count": [4, 4], "pitch": [0.25, 0.25]}})"};
  const Run chorded = solve(sheet + Names{"mesh.hole_size=0.05"});
  check_contains(warning_of(chorded, "coarse-mesh"), "too stiff");
  const double lost = 1 - deflection(chorded) / deflection(solve(sheet));
  const double said = stiffening_by_chords(chorded.mesh, std::vector(16, true));
  CHECK(lost < said);
  CHECK(lost > said / 3);
}

}  // namespace perfora::testing
