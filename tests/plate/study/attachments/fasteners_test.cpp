// Tubes, bolts, discs and settlements.
#include "plate/study/steel.hpp"

namespace perfora::testing {
namespace {

const Names bolted =
    steel_plate(200, 100, 10) +
    Names{
        R"(geometry.holes.0={"name": "bolts", "shape": "circle", "center": [30, 30], "diameter": 10,
                                                "pattern": {"kind": "grid", "count": [2, 2], "pitch": [60, 40]}})",
        "mesh.size=10", "mesh.hole_size=1.3"};

const Names hinged_disc = steel_plate(1, 1, 5) + Names{"geometry.outline=" + circle(1000),
                                                       "theory=kirchhoff", "probes.centre=[0, 0]"};
const double disc_rigidity = Section{5, 210e3, 0.3}.rigidity();

// Timoshenko's simply supported disc, with a unit load spread over the radius c at its centre.
double centre_deflection(double a, double c) {
  return (3.3 / 1.3 * a * a + c * c * std::log(c / a) - 7.9 / 5.2 * c * c) /
         (16 * pi * disc_rigidity);
}

}  // namespace

TEST_CASE("a soft spring per hole shares a load as a bolt group does") {
  const Run run = solve(
      bolted +
      Names{
          R"(supports.0={"on": "bolts", "per": "hole", "spring": {"u": 1, "v": 1, "w": "1 N/mm"}})",
          R"(loads.0={"on": "right", "force": [0, 400, 40]})"});
  const StaticResult& result = first_case(run);
  // Each ring of springs adds its own r² to the group's polar moment, and half that about y.
  const double swirl = 400.0 * 140 / (4 * (900 + 400 + 25));
  CHECK(result.on_openings.at(1).force[0] == near(-swirl * 20, 1e-3));
  CHECK(result.on_openings.at(1).force[1] == near(-100 - swirl * 30, 1e-3));
  CHECK(result.on_openings.at(1).force[2] == near(-10 - 40.0 * 140 * 30 / (4 * 912.5), 1e-3));
  double sum = 0;
  for (const Resultant& hole : result.on_openings) sum += hole.force[2];
  CHECK(sum == near(-40, 1e-6));
}

TEST_CASE("a force through a point balances its moment") {
  const Names held = bolted + Names{R"(supports.0={"on": "right", "type": "clamped"})"};
  for (const std::string on : {R"("bolts")", R"("bolts.1")", R"(["bolts.1", "bolts.2"])",
                               R"("left")", R"("bolts", "distribution": "bearing")"}) {
    const Run run = solve(
        held + Names{R"(loads.0={"force": [1, 2, 3], "through": [-50, 20], "on": )" + on + "}"});
    const Resultant& applied = first_case(run).applied;
    for (int c = 0; c < 3; ++c) {
      CHECK_MESSAGE(applied.force[c] == near(c + 1, 1e-4), on);
      CHECK_MESSAGE(applied.moment[c] == near(Triple{60, 150, -120}[c], 1e-3), on);
    }
  }
}

TEST_CASE("a pin in a slot presses on the end that it is pushed toward") {
  const Names lug =
      steel_plate(200, 60, 5) +
      Names{R"(geometry.holes.0={"shape": "slot", "center": [150, 30], "length": 50, "width": 20})",
            R"(supports.0={"on": "left", "type": "clamped"})",
            R"(loads.0={"on": "holes", "force": [1000, 0], "distribution": "bearing"})",
            R"(probes={"crown": [175, 30], "aslant": [170, 38.660254], "far end": [125, 30]})"};
  const Run run = solve(lug);
  const auto pressure = [&](std::size_t k, double angle) {
    const auto [xx, yy, xy] = probe(run, k).stress[membrane];
    const Point n = direction(angle);
    return -(xx * n.x * n.x + yy * n.y * n.y + 2 * xy * n.x * n.y);
  };
  const double at_crown = 2 * 1000 / (pi * 10 * 5);
  CHECK(first_case(run).applied.force[0] == near(1000, 1e-9));
  CHECK(pressure(0, 0) == near(at_crown, 0.01));
  CHECK(pressure(1, pi / 3) == near(at_crown / 2, 0.01));
  CHECK(std::abs(pressure(2, pi)) < 1e-3 * at_crown);
  for (const std::string force : {"[0, 1000]", "[1000, 200]"}) {
    check_contains(message_of<InputError>([&] { solve(lug + Names{"loads.0.force=" + force}); }),
                   "slots that lie along the force");
  }
}

TEST_CASE("an offset acts in every load case, and a settlement in its own") {
  // A beam on a rigid end and two springs. With ν = 0 it is exact.
  const Run run =
      solve(steel_plate(1000, 50, 10) +
            Names{R"(material={"E": 210e3, "nu": 0})", "theory=kirchhoff", "mesh.divisions=[10, 2]",
                  R"(supports=[{"name": "root", "on": "left", "type": "clamped"},
                         {"name": "tip", "on": "right", "spring": {"w": 0.0525}, "offset": {"w": 2}}])",
                  R"(load_cases={"none": [], "tip": [{"on": "tip", "settlement": {"w": 4}}],
                           "root": [{"on": "root", "settlement": {"w": 10}}]})",
                  R"(combinations={"both": {"tip": 0.5, "root": 2}})", "probes.tip=[1000, 25]"});
  // The spring is as stiff as the cantilever, 3 E I / L³, so the tip stays halfway.
  const std::array tips = {1.0, 3.0, 6.0, 12.0};
  for (std::size_t k = 0; k < tips.size(); ++k) {
    const StaticResult& result = run.results.load_cases.at(k);
    CHECK(result.probes.at(0).value.displacement[bending][0] == near(tips[k], 1e-7));
  }
  check_contains(
      message_of<InputError>([] {
        solve({outline_is("clamped"), R"(loads.0={"on": "outline", "settlement": {"w": 1}})"});
      }),
      "needs the name of a support");
}

TEST_CASE("a rim that is fixed in w and sprung in rt lies between a hinge and a clamp") {
  const Names pressed = hinged_disc + Names{R"(loads.0={"pressure": 1e-4})"};
  const double clamped = 1e-4 * std::pow(500, 4) / (64 * disc_rigidity);
  // A spring of D (1 + ν)/a takes half of the clamp's moment.
  const Run run =
      solve(pressed + Names{fmt::format(
                          R"(supports.0={{"on": "outline", "fix": ["w"], "spring": {{"rt": {}}}}})",
                          1.3 * disc_rigidity / 500)});
  CHECK(-w_at(run) == near((1 + 5.3 / 1.3) / 2 * clamped, 0.002));
  CHECK(-w_at(solve(pressed + Names{R"(supports.0={"on": "outline", "fix": ["w", "rt"]})"})) ==
        near(clamped, 0.002));
}

TEST_CASE("a load on a disc has the closed form's deflection and stress") {
  const Run run =
      solve(hinged_disc + Names{outline_is("simply-supported"),
                                R"(loads.0={"at": [0, 0], "diameter": 40, "force": [0, 0, 100]})"});
  check_against("Disc loaded on a small circle: deflection", w_at(run),
                100 * centre_deflection(500, 20), 0.005);
  const double moment = 100 / (4 * pi) * (1.3 * std::log(25) + 1 - 0.7 / 4 / 625);
  check_against("The same: stress", first_case(run).von_mises.value, 6 * moment / 25, 0.01);
  CHECK(run.results.warnings.empty());
}

TEST_CASE("a support on a disc holds its mean, and leaves it free to turn") {
  const Names propped =
      hinged_disc + Names{outline_is("simply-supported"),
                          R"(supports.1={"at": [0, 0], "diameter": 40, "fix": {"w": 1}})"};
  // The mean lies below the centre by half of what the rim of the small circle does.
  const double curvature = (1.3 * std::log(25) + 1) / (4 * pi * disc_rigidity * 1.3);
  const Run run = solve(propped);
  CHECK(first_case(run).supports.at(1).value.force[2] ==
        near(1 / (centre_deflection(500, 20) - curvature * 100), 0.002));
  const Names alone =
      hinged_disc + Names{R"(supports.0={"at": [0, 0], "diameter": 40, "fix": ["w"]})", modes(3)};
  CHECK(std::ranges::count(solve(alone).results.modes, 0.0, &Mode::value) == 2);
  // Round a hole, only the metal takes its share.
  const Run washer =
      solve(bolted + Names{R"(supports.0={"at": [30, 30], "diameter": 24, "type": "clamped"})",
                           R"(supports.1={"at": [90, 70], "diameter": 24, "spring": {"w": 1e-3}})",
                           R"(masses.0={"at": [150, 50], "diameter": 20, "mass": "2 kg"})",
                           R"(loads.0={"gravity": [1000, 0, -9810]})"});
  CHECK(first_case(washer).reactions.force[2] == near(9810 * *washer.results.mass, 1e-6));
}

}  // namespace perfora::testing
