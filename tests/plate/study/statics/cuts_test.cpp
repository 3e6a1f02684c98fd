// Sections and ligaments against statics, and shear forces at a hole against Reissner's solution.
#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

constexpr double by_statics = 1e-7;

const LineStress& section_in(const Run& run, std::size_t k = 0) {
  return first_case(run).sections.at(k).value;
}

// From x = 0 to 5 and y = −0.5 to 0.5, clamped on the left.
const Names clamped_strip = {
    R"(geometry.outline={"shape": "rectangle", "corner": [0, -0.5], "size": [5, 1]})",
    "thickness=0.1", "mesh.size=0.17", R"(supports.0={"on": "left", "type": "clamped"})"};

}  // namespace

TEST_CASE("a cantilever's sections carry what statics gives, on any mesh") {
  for (const std::string variant :
       {"mesh.elements=quad", "mesh.elements=triangle", "theory=kirchhoff"}) {
    INFO(variant);
    const Run run =
        solve(clamped_strip +
              Names{variant, R"(loads=[{"on": "right", "force": [3, -2, 0.5]},
          {"pressure": 0.4}, {"gravity": [10, 0, 0]}, {"on": "top", "line_force": [0, 1, 0]},
          {"temperature": {"mean": {"expr": "1e-3 * y"}, "difference": 1e-3}}])",
                    R"(sections={"cut": [[1.03, -0.5], [1.03, 0.5]], "root": [[0, -0.5], [0, 0.5]],
          "reversed": [[1.03, 2], [1.03, -2]], "slant": [[1, -0.5], [2, 0.5]]})"});
    for (const auto& [k, arm] : {std::pair{0, 3.97}, {1, 5}}) {
      const LineStress& line = section_in(run, k);
      CHECK(line.force[0] == near(3 + arm, by_statics));
      CHECK(line.force[1] == near(-2 + arm, by_statics));
      CHECK(line.force[2] == near(0.5 - 0.4 * arm, by_statics));
      CHECK(line.moment[0] == near(-0.5 * arm + 0.4 * arm * arm / 2, by_statics));
      CHECK(std::abs(line.moment[1]) < by_statics);
      CHECK(line.moment[2] == near(2 * arm - arm * arm / 2, by_statics));
    }
    CHECK(section_in(run, 2).force[0] == near(section_in(run).force[0], by_statics));
    CHECK(section_in(run, 2).moment[0] == near(section_in(run).moment[0], by_statics));
    CHECK(section_in(run, 3).force[2] == near(0.5 - 0.4 * 3.5, by_statics));
  }
}

TEST_CASE("a section's linearized stress is that of a beam") {
  const std::string cut = R"(sections.cut=[[1, -0.5], [1, 0.5]])";
  const Run in_plane =
      solve(clamped_strip + Names{cut, R"(loads.0={"on": "right", "force": [0, -1, 0]})"});
  CHECK(section_in(in_plane).linearized.membrane == near(2 / 0.1, 0.005));
  CHECK(section_in(in_plane).linearized.membrane_plus_bending == near(std::hypot(240, 20), 0.005));

  const Run across =
      solve(clamped_strip + Names{cut, R"(loads.0={"on": "right", "force": [0, 0, 1]})"});
  CHECK(section_in(across).linearized.membrane == near(2 / 0.1, by_statics));
  CHECK(section_in(across).linearized.membrane_plus_bending == near(6 * 4 / 0.01, 0.001));
}

TEST_CASE("a section across a step in thickness is averaged by area") {
  const Run run =
      solve({"geometry.outline=" + rectangle(4, 1), "geometry.holes.0=" + circle(0.4),
             "regions.0=" + circle(0.7), "regions.0.name=pad", "regions.0.thickness=4", pull,
             R"(sections={"whole": [[0, -0.5], [0, 0.5]], "half": [[0, 0.2], [0, 0.5]]})"});
  CHECK(section_in(run).force[0] == near(1, by_statics));
  for (const int k : {0, 1}) CHECK(section_in(run, k).linearized.membrane == near(1 / 1.5, 0.002));
}

TEST_CASE("a section may end inside the metal, or on a support") {
  const Run pulled = solve({pull, "mesh.size=0.13", R"(sections.cut=[[-0.1, -0.2], [0.2, 0.2]])"});
  CHECK(section_in(pulled).force[0] == near(0.5 * 0.8 * 0.8, by_statics));
  CHECK(section_in(pulled).force[1] == near(0.5 * 0.8 * 0.6, by_statics));

  // Navier's series for the integral of mxx across the middle of the square.
  double moment = 0;
  for (int m = 1; m < 200; m += 2) {
    for (int n = 1; n < 200; n += 2) {
      moment += (m % 4 == 1 ? 32 : -32) * (m * m + 0.3 * n * n) /
                (std::pow(pi, 5) * m * n * n * std::pow(m * m + n * n, 2));
    }
  }
  const Run bent = solve({outline_is("simply-supported"), "thickness=0.02",
                          R"(loads.0={"pressure": 1})", R"(sections.cut=[[0, -0.5], [0, 0.5]])"});
  CHECK(section_in(bent).moment[0] == near(-moment, 0.003));
}

TEST_CASE("a foundation and a carried mass count up to the cut") {
  const Run run = solve(
      {"thickness=0.05", "mesh.size=0.13", R"(supports.0={"on": "plate", "spring": {"w": 1}})",
       R"(masses.0={"on": "plate", "mass": 1})", R"(loads.0={"gravity": [0, 0, -1]})",
       R"(sections.cut=[[0.03, -0.5], [0.21, 0.5]])"});
  CHECK(std::abs(section_in(run).force[2]) < by_statics);
}

TEST_CASE("the ligaments of a row carry its whole transverse force") {
  const Run run =
      solve(clamped_strip +
            Names{
                R"(geometry.holes.0={"shape": "circle", "center": [2, -0.5], "diameter": 0.3,
                           "pattern": {"kind": "grid", "count": [1, 3], "pitch": [1, 0.5]}})",
                R"(loads.0={"on": "right", "force": [0, 0, 1]})"});
  const std::vector<LineStress>& ligaments = first_case(run).ligaments;
  REQUIRE(ligaments.size() == 2);
  CHECK((ligaments[0].shear + ligaments[1].shear) * 0.2 * 0.1 == near(1, by_statics));
  CHECK(ligaments[0].linearized.membrane == near(2 * 25, 0.005));
}

TEST_CASE("a probe on a step in thickness reads the side with the higher stress") {
  const Run run = solve({outline_is("clamped"), "thickness=0.06",
                         "regions.0=" + rectangle(0.02, 0.3), "regions.0.name=groove",
                         "regions.0.thickness=0.002", R"(loads.0={"on": "groove", "pressure": 1})",
                         R"(probes={"middle": [0, 0], "left": [-0.01, 0], "right": [0.01, 0]})"});
  for (const int edge : {1, 2}) {
    CHECK(probe(run, edge).stress[bending][0] - probe(run).stress[bending][0] ==
          near(0.02 * 0.02 / 8, 0.01));
  }
}

TEST_CASE("the shear force on a hole's edge is Reissner's") {
  // Under the moments mxx = 1 and myy = −1, at 45° on a hole of radius 5.
  const auto exact = [](double thickness) {
    const double mu = 5 * std::sqrt(10) / thickness;
    const auto k = [&](int order) { return std::cyl_bessel_k(order, mu); };
    return -4 * mu * k(1) / (5 * (1.3 * k(2) + 2 * k(0)));
  };
  for (const double thickness : {33.0, 10.0, 4.0, 3.0, 2.0, 0.5, 0.2}) {
    for (const std::string elements : {"quad", "triangle"}) {
      const Run run = solve(
          {"geometry.outline=" + rectangle(1000, 1000), "geometry.holes.0=" + circle(10),
           R"(geometry.clip={"corner": [0, 0], "size": [1000, 1000]})", "mesh.elements=" + elements,
           fmt::format("thickness={}", thickness),
           R"(supports.0={"on": "cuts", "type": "symmetry"})",
           R"(loads=[{"on": "right", "bending_moment": 1}, {"on": "top", "bending_moment": -1}])",
           R"(probes.b=[3.5355339, 3.5355339])"});
      const Point radial = direction(pi / 4);
      INFO(elements, ", thickness ", thickness);
      CHECK(dot(probe(run).shear, left_of(radial)) == near(exact(thickness), 0.05));
      CHECK(std::abs(dot(probe(run).shear, radial)) < 0.01 * std::abs(exact(thickness)));
    }
  }
}

}  // namespace perfora::testing
