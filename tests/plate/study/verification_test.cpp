// The default mesh against closed forms and published values. docs/verification.md names them.
#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

Names holed(const std::string& outline, const std::string& hole) {
  return {"geometry.outline=" + outline, "geometry.holes.0=" + hole};
}

double reissner_factor(double diameter_over_thickness) {
  const double z = diameter_over_thickness * std::sqrt(10) / 2;
  const double k0 = std::cyl_bessel_k(0, z);
  const double k2 = 1.3 * std::cyl_bessel_k(2, z);
  return 1.5 + (1.5 * k2 - k0) / (k2 + 2 * k0);
}

// Mindlin's theory adds the moment sum over the shear stiffness to a thin plate's deflection.
void verify_deflection(const std::string& name, const Names& plate, double span, double thin,
                       double shear) {
  for (const double slenderness : {8.0, 100.0, 1e4}) {
    const double t = span / slenderness;
    const double expected = thin + shear * rigidity(t) * Section{t, 1000, 0.3}.shear_compliance();
    verify(
        fmt::format("{}, span/t = {:g}", name, slenderness),
        plate + Names{fmt::format("thickness={}", t), R"(loads.0={"pressure": 1})"},
        [&](const Run& run) { return deflection(run) * rigidity(t); }, expected, 0.005);
  }
}

}  // namespace

TEST_CASE("the peak on a supported bore is within 1%") {
  const Names annulus = holed(circle(10), circle(2)) + Names{"thickness=0.1"};
  const std::string clamped = R"(supports.0={"on": "holes", "type": "clamped"})";
  const std::string bent = R"(loads.0={"on": "outline", "bending_moment": {"expr": "0.01/6"}})";
  const double on_clamp = 2 / (1.3 + 0.7 / 25) * std::sqrt(1 - 0.3 + 0.09);
  verify("Lamé: ring 5:1, bore clamped, rim pulled",
         annulus + Names{clamped, R"(loads.0={"on": "outline", "normal_traction": 1})"}, hole_peak,
         on_clamp, 0.01);
  verify("The same, rim bent", annulus + Names{clamped, bent}, hole_peak, on_clamp, 0.01);
  verify("The same, bore simply supported",
         annulus + Names{R"(supports.0={"on": "holes", "type": "simply-supported"})", bent},
         hole_peak, 50.0 / 24, 0.01);
}

TEST_CASE("a hole's peak in the plane is within 1%") {
  const Names wide = holed(rectangle(200, 200, 17), circle(1)) + Names{pull};
  verify("Kirsch: wide plate in tension", wide, hole_peak, 3, 0.01);
  verify("Kirsch: in shear",
         wide + Names{R"(loads.1={"on": ["top", "bottom"], "normal_traction": -1})"}, hole_peak, 4,
         0.01);
  for (const auto& [ratio, factor] : {std::pair{0.1, 3.036}, {0.3, 3.374}, {0.5, 4.348}}) {
    verify(fmt::format("Howland: strip, d/W = {}", ratio),
           holed(rectangle(5, 1), circle(ratio)) + Names{pull}, hole_peak, factor, 0.01);
  }
  verify("Inglis: ellipse 2:1",
         holed(rectangle(200, 200), R"({"shape": "ellipse", "center": [0, 0], "size": [1, 2]})") +
             Names{pull},
         hole_peak, 5, 0.01);
  const double hoop = 5.0 / 3;
  verify("Lamé: ring 2:1 under bore pressure, von Mises",
         holed(circle(4), circle(2)) + Names{R"(loads.0={"on": "holes", "normal_traction": -1})"},
         hole_peak, std::sqrt(hoop * hoop + hoop + 1), 0.01);
  verify(
      "NAFEMS LE1: σyy at D",
      {R"(geometry={"outline": {"shape": "ellipse", "center": [0, 0], "size": [6.5, 5.5]},
              "holes": [{"shape": "ellipse", "center": [0, 0], "size": [4, 2]}], "clip": {"corner": [0, 0], "size": [4, 4]}})",
       R"(supports.0={"on": "cuts", "type": "symmetry"})",
       R"(loads.0={"on": "outline", "normal_traction": 10})", "probes.D=[2, 0]"},
      [](const Run& run) { return probe(run).stress[membrane][1]; }, 92.7, 0.01);
}

TEST_CASE("a hole's peak in bending is within 1%") {
  const auto bent = [](double t, double degrees) {
    return holed(rectangle(100, 100, degrees), circle(1)) +
           Names{fmt::format("thickness={}", t),
                 fmt::format(R"(loads.0={{"on": ["left", "right"], "bending_moment": {}}})",
                             t * t / 6)};
  };
  verify("Goodier: thin plate in bending", bent(0.01, 0) + Names{"theory=kirchhoff"}, hole_peak,
         5.9 / 3.3, 0.01);
  for (const double ratio : {1, 5, 50}) {
    verify(fmt::format("Reissner: bending, d/t = {}", ratio), bent(1 / ratio, 11 * ratio),
           hole_peak, reissner_factor(ratio), 0.01);
  }
}

TEST_CASE("deflections are within 0.5%, thick or thin") {
  const std::string disc = "geometry.outline=" + circle(2);
  verify_deflection("Clamped disc", {disc, outline_is("clamped")}, 2, 1.0 / 64, 0.25);
  verify_deflection("Simply supported disc", {disc, outline_is("simply-supported")}, 2,
                    5.3 / 1.3 / 64, 0.25);
  verify_deflection("Simply supported square, turned 30°",
                    {"geometry.outline=" + rectangle(1, 1, 30), outline_is("simply-supported")}, 1,
                    0.00406235, 0.0736714);
  // In a ring the shear force is (r² − b²)/2r by statics, and its strain adds up from the rim.
  const double ring_shear = (1 - 0.09) / 4 + 0.09 / 2 * std::log(0.3);
  verify_deflection("Annulus 0.3, rim clamped",
                    holed(circle(2), circle(0.6)) + Names{outline_is("clamped")}, 2, 0.013162,
                    ring_shear);
  verify_deflection("Annulus 0.3, rim simply supported",
                    holed(circle(2), circle(0.6)) + Names{outline_is("simply-supported")}, 2,
                    0.076128, ring_shear);
  verify(
      "Simply supported square, point load, thin",
      {outline_is("simply-supported"), "theory=kirchhoff",
       R"(loads.0={"at": [0, 0], "force": [0, 0, 1]})"},
      [](const Run& run) { return deflection(run) * rigidity(1); }, 0.0116008, 0.005);
}

TEST_CASE("a quarter agrees with the whole") {
  const Names whole =
      holed(circle(2), circle(0.5)) +
      Names{outline_is("simply-supported"), "thickness=0.02", R"(loads.0={"pressure": 1e-3})",
            R"(loads.1={"on": "outline", "normal_traction": {"expr": "1 + x^2"}})"};
  const Run all = solve(whole);
  for (const char* mirrors :
       {R"([{"on": "cuts", "type": "symmetry"}])",
        R"([{"on": "left", "fix": ["u", "ry"]}, {"on": "bottom", "fix": ["v", "rx"]}])"}) {
    const Run quarter = solve(
        whole + Names{fmt::format("supports={}", mirrors),
                      R"(geometry.clip={"corner": [0, 0], "size": [2, 2]})",
                      fmt::format(R"(supports.{}={{"on": "outline", "type": "simply-supported"}})",
                                  std::ranges::count(std::string(mirrors), '{'))});
    CHECK(hole_peak(quarter) == near(hole_peak(all), 0.002));
    CHECK(deflection(quarter) == near(deflection(all), 0.001));
    CHECK(first_case(quarter).reactions.force[2] ==
          near(first_case(all).reactions.force[2] / 4, 1e-4));
  }
}

TEST_CASE("millimetres agree with metres") {
  const auto in = [](const char* units) {
    return solve(
        {fmt::format("units={}", units), "material=steel", "thickness=5 mm",
         R"(geometry.outline.size=["0.3 m", "200 mm"])",
         R"(geometry.holes.0={"shape": "circle", "center": ["2 cm", 0], "diameter": "2 in"})",
         R"(supports.0={"on": "left", "type": "clamped"})",
         R"(loads=[{"pressure": "0.05 bar"}, {"on": "right", "force": ["10 kN", 0]}, {"gravity": [0, 0, "-9.81 m/s^2"]}])"});
  };
  const Run millimetres = in("N-mm");
  const Run metres = in("SI");
  // Rounding may steer the mesher, so the two meshes need not be the same.
  CHECK(deflection(millimetres) == near(1e3 * deflection(metres), 5e-4));
  CHECK(hole_peak(millimetres) == near(1e-6 * hole_peak(metres), 2e-3));
  CHECK(*millimetres.results.mass == near(1e-3 * *metres.results.mass, 1e-6));
  CHECK(deflection(in("lbf-in")) == near(deflection(millimetres) / 25.4, 5e-4));
}

}  // namespace perfora::testing
