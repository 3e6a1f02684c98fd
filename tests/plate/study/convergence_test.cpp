// The elements on regular meshes: check values from an independent prototype, and rates.
#include "plate/analysis/static.hpp"
#include "plate/study/solving.hpp"
#include "shape/meshing/structured.hpp"

namespace perfora::testing {
namespace {

Names divided(int nx, int ny, bool triangles) {
  return {fmt::format("mesh.divisions=[{}, {}]", nx, ny),
          fmt::format("mesh.elements={}", triangles ? "triangle" : "quad")};
}

const Names cantilever = {R"(supports.0={"on": "left", "type": "clamped"})",
                          R"(loads.0={"on": "right", "force": [0, 1]})"};

// MacNeal and Harder's beam. shift(i) slants the cut at x = i.
double slender_beam_tip(bool triangles, const std::function<double(int)>& shift) {
  const Case beam = make_case(
      cantilever +
      Names{R"(geometry.outline={"shape": "rectangle", "corner": [0, 0], "size": [6, 0.2]})",
            "thickness=0.1", "material.E=1e7", "probes.a=[6, 0]", "probes.b=[6, 0.2]"});
  Mesh mesh = structured_mesh(beam.geometry, 6, 1, triangles);
  for (int i = 1; i < 6; ++i) {
    mesh.nodes[i].x -= shift(i);
    mesh.nodes[7 + i].x += shift(i);
  }
  const Results results = run_static(Plate(mesh, beam.model), {});
  const auto& probes = results.load_cases[0].probes;
  return (probes[0].value.displacement[membrane][1] + probes[1].value.displacement[membrane][1]) /
         2;
}

// The order at which the largest error at the nodes falls, from n to 2n divisions.
double measured_order(const Names& changes, int coarse, bool triangles,
                      const std::function<double(Point, const PointValues&)>& error_at) {
  const auto error = [&](int n) {
    const Run run = solve(changes + divided(n, n, triangles));
    double worst = 0;
    for (std::size_t k = 0; k < run.mesh.nodes.size(); ++k)
      worst = std::max(worst, std::abs(error_at(run.mesh.nodes[k], first_case(run).at_nodes[k])));
    return worst;
  };
  return std::log2(error(coarse) / error(2 * coarse));
}

}  // namespace

TEST_CASE("Cook's membrane") {
  const Names cook =
      cantilever +
      Names{
          R"(geometry.outline={"shape": "polygon", "points": [[0, 0], [48, 44], [48, 60], [0, 44]], "names": ["a", "right", "b", "left"]})",
          R"(material={"E": 1, "nu": 0.3333333333333333})", "probes.tip=[48, 52]"};
  for (const auto& [n, quads, triangles] :
       {std::tuple{2, 22.44835, 19.77686}, {4, 23.56951, 22.52206}, {16, 23.92017, 23.81412}}) {
    CHECK(probe(solve(cook + divided(n, n, false))).displacement[membrane][1] == near(quads, 1e-6));
    CHECK(probe(solve(cook + divided(n, n, true))).displacement[membrane][1] ==
          near(triangles, 1e-6));
  }
}

TEST_CASE("MacNeal and Harder's beam, of rectangles, parallelograms and trapezoids") {
  for (const bool triangles : {false, true}) {
    CHECK(slender_beam_tip(triangles, [](int) { return 0.0; }) ==
          near(triangles ? 0.023548 : 0.107298, 3e-5));
    CHECK(slender_beam_tip(triangles, [](int) { return 0.1; }) ==
          near(triangles ? 0.026972 : 0.104283, 3e-5));
    CHECK(slender_beam_tip(triangles, [](int i) { return i % 2 == 1 ? 0.1 : -0.1; }) ==
          near(triangles ? 0.022176 : 0.103626, 3e-5));
  }
}

TEST_CASE("squares under pressure, at 4, 8 and 16 divisions") {
  const auto check = [](const char* support, double t, const std::array<double, 6>& expected) {
    for (int k = 0; k < 6; ++k) {
      const Run run = solve(
          divided(4 << k % 3, 4 << k % 3, k >= 3) +
          Names{outline_is(support), fmt::format("thickness={}", t), R"(loads.0={"pressure": 1})"});
      CHECK(1000 * deflection(run) * rigidity(t) == near(expected[k], 5e-5));
    }
  };
  check("simply-supported", 1e-4, {4.0516, 4.0617, 4.0623, 4.0190, 4.0546, 4.0607});
  check("simply-supported", 0.2, {4.9007, 4.8992, 4.9026, 4.8038, 4.8764, 4.8970});
  check("clamped", 1e-4, {1.2389, 1.2601, 1.2645, 1.1475, 1.2370, 1.2586});
  check("clamped", 0.2, {2.2163, 2.1834, 2.1750, 1.9706, 2.1197, 2.1582});
}

TEST_CASE("Morley's rhombus") {
  const Names rhombus = {
      R"(geometry.outline={"shape": "polygon", "points": [[0, 0], [1, 0], [1.8660254037844386, 0.5], [0.8660254037844386, 0.5]]})",
      outline_is("simply-supported"), "theory=kirchhoff", R"(loads.0={"pressure": 1})"};
  const auto centre = [](const Run& run) { return 1000 * deflection(run) * rigidity(1); };
  CHECK(centre(solve(rhombus + divided(16, 16, false))) == near(0.4160, 2e-4));
  CHECK(centre(solve(rhombus + divided(32, 32, false))) == near(0.4137, 2e-4));
  verify("Morley's 30° rhombus, thin", rhombus, centre, 0.408, 0.01);
}

TEST_CASE("every element converges at second order or better") {
  // u = sin πx sin πy / 1000 and v = 0, on a clamped square, under the body force that gives it.
  const Names stretched = {
      "geometry.outline.center=[0.5, 0.5]", outline_is("clamped"),
      R"x(loads.0={"gravity": [{"expr": "pi^2 * (1/0.91 + 1/2.6) * sin(pi*x) * sin(pi*y)"}, {"expr": "-pi^2 / 1.4 * cos(pi*x) * cos(pi*y)"}]})x"};
  const auto wave = [](Point p) { return std::sin(pi * p.x) * std::sin(pi * p.y); };
  for (const bool triangles : {false, true}) {
    const char* const shape = triangles ? "triangle" : "quadrilateral";
    const double in_plane =
        measured_order(stretched, 64, triangles, [&](Point p, const PointValues& at) {
          return std::hypot(at.displacement[membrane][0] - wave(p) / 1000,
                            at.displacement[membrane][1]);
        });
    fmt::print("| Membrane {} | {:.2f} |\n", shape, in_plane);
    CHECK(in_plane > 1.85);
    // A thick plate shows its order once the cells are far smaller than its thickness; a thin one
    // would then show only rounding.
    for (const double t : {1e-3, 0.1}) {
      const double amplitude = 1 / (4 * std::pow(pi, 4) * rigidity(t)) +
                               Section{t, 1000, 0.3}.shear_compliance() / (2 * pi * pi);
      const Names bent = {stretched[0], outline_is("simply-supported"),
                          fmt::format("thickness={}", t),
                          R"x(loads.0={"pressure": {"expr": "sin(pi*x) * sin(pi*y)"}})x"};
      const double order =
          measured_order(bent, t < 0.1 ? 16 : 64, triangles, [&](Point p, const PointValues& at) {
            return at.displacement[bending][0] + amplitude * wave(p);
          });
      fmt::print("| Plate {}, t/a = {} | {:.2f} |\n", shape, t, order);
      CHECK(order > 1.85);
    }
  }
}

}  // namespace perfora::testing
