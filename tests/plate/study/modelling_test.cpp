// Loads, supports and regions against statics and closed forms.
#include "cli/process/threads.hpp"
#include "plate/study/case_matrices.hpp"
#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

const std::string coarse = "mesh.size=0.1";
const std::string left_clamped = R"(supports.0={"on": "left", "type": "clamped"})";
const std::string press = R"(loads.0={"pressure": 1})";

std::string mechanism(const Names& changes) {
  return message_of<NumericalError>([&] { solve(changes + Names{coarse}); });
}

}  // namespace

TEST_CASE("a traction is a stress, whatever the thickness") {
  for (const double t : {1, 5}) {
    const Run run =
        solve({"geometry.outline=" + rectangle(100, 50), fmt::format("thickness={}", t),
               "material.E=200000",
               R"(supports=[{"on": "left", "fix": ["u"]}, {"at": [-50, 0], "fix": ["v"]}])",
               R"(loads.0={"on": "right", "traction": [100, 0]})", "probes.end=[50, 7]"});
    CHECK(first_case(run).reactions.force[0] == near(-5000 * t, 1e-9));
    CHECK(probe(run).displacement[membrane][0] == near(0.05, 1e-9));
    CHECK(run.results.warnings.empty());
  }
}

TEST_CASE("signs: a cantilever under pressure sags, with its top face in tension") {
  const Run run = solve({left_clamped, press, "material.nu=0", "thickness=0.1", "theory=kirchhoff",
                         "probes.middle=[0, 0]", "probes.tip=[0.5, 0]",
                         R"(loads.1={"on": "right", "line_force": [-1, 0, 0]})"});
  const double stiffness = 1000 * 1e-3 / 12;
  CHECK(probe(run, 1).displacement[bending][0] == near(-1 / (8 * stiffness), 1e-4));
  CHECK(probe(run, 1).displacement[bending][2] == near(1 / (6 * stiffness), 1e-4));
  CHECK(probe(run).stress[bending][0] == near(0.125, 2e-3));
  CHECK(probe(run).shear.x == near(-0.5, 0.01));
  CHECK(first_case(run).von_mises.value == near(310, 5e-3));
  CHECK(first_case(run).von_mises.face() == "bottom");
  CHECK(has_warning(run, "large-deflection"));
}

TEST_CASE("each load has the resultant that statics gives") {
  const auto applied = [](const std::string& load) {
    const Run run = solve({left_clamped, "thickness=2", "material.density=3",
                           "geometry.holes.0=" + circle(0.4, {0.1, 0}), "loads.0=" + load});
    return first_case(run).applied;
  };
  const double metal = 1 - 0.04 * pi;
  CHECK(applied(R"({"pressure": 2})").force[2] == near(-2 * metal, 5e-4));
  CHECK(applied(R"({"pressure": 2, "plugged": true})").force[2] == near(-2, 1e-7));
  CHECK(applied(R"({"pressure": {"expr": "y"}})").moment[0] ==
        near(-1.0 / 12 + pi * 0.0016 / 4, 1e-4));
  const Resultant sloping = applied(R"({"pressure": {"expr": "y + x^2"}, "plugged": true})");
  CHECK(sloping.force[2] == near(-1.0 / 12, 1e-7));
  CHECK(sloping.moment[0] == near(-1.0 / 12, 1e-7));
  CHECK(applied(R"({"gravity": [0, -10, 0]})").force[1] == near(-60 * metal, 5e-4));
  CHECK(applied(R"({"on": ["top", "right"], "line_force": [0, 0, 3]})").force[2] == near(6, 1e-12));
  CHECK(applied(R"({"on": ["top", "holes"], "force": [5, 0, 0]})").force[0] == near(5, 1e-12));
  CHECK(applied(R"({"on": "right", "bending_moment": 4})").moment[1] == near(4, 1e-12));
  const Resultant point =
      applied(R"({"at": [0.4, 0.3], "force": [1, 2, 3], "moment": [10, 20, 30]})");
  CHECK(point.moment[0] == near(10.9, 1e-12));
  CHECK(point.moment[1] == near(18.8, 1e-12));
  CHECK(point.moment[2] == near(30.5, 1e-12));
}

TEST_CASE("a loose plate names its free motion, at any scale and with any solver") {
  for (const Names& variant :
       {Names{"solver=auto"}, Names{"solver=cg+diagonal"}, Names{"material.E=2e11"}}) {
    check_contains(
        mechanism(variant +
                  Names{R"(supports.0={"on": "left", "type": "simply-supported"})", press}),
        "rotate about the line along y through (-0.5, 0)");
    check_contains(
        mechanism(variant + Names{R"(supports.0={"on": "left", "fix": ["u"]})",
                                  R"(loads.0={"on": "right", "traction": [100, 0.01]})"}),
        "slide along y");
  }
  check_contains(mechanism({press}), "move along z");
  check_contains(
      mechanism({"geometry.outline=" + circle(1), R"(supports.0={"on": "outline", "fix": ["un"]})",
                 R"(loads.0={"at": [0.2, 0], "force": [0, 1]})"}),
      "rotate about z");
  check_contains(mechanism({left_clamped, press, "geometry.holes.0=" + rectangle(0.2, 2)}),
                 "piece round (0.3, 0)");
}

TEST_CASE("a free plate under balanced loads loses its mean motion") {
  const Run run = solve({coarse, R"(loads.0={"on": ["left", "right"], "normal_traction": 1})",
                         "probes.corner=[0.5, 0.5]"});
  CHECK(has_warning(run, "free-motion"));
  CHECK(probe(run).displacement[membrane][0] == near(5e-4, 1e-3));
  CHECK(probe(run).displacement[membrane][1] == near(-1.5e-4, 3e-3));
}

TEST_CASE("load cases share one factorization, and combinations add up") {
  const Run run = solve(
      {coarse, left_clamped, "probes.p=[0.3, 0.1]",
       R"(combinations={"both": {"a": 1.35, "b": -1.5}})",
       R"(load_cases={"a": [{"pressure": 1}], "b": [{"at": [0.5, 0.5], "force": [0, 0, 2]}]})"});
  CHECK(run.results.solves.size() == 1);
  const auto moment = [&](int k) {
    return run.results.load_cases.at(k).probes[0].value.stress[bending][0];
  };
  CHECK(moment(2) == near(1.35 * moment(0) - 1.5 * moment(1), 1e-9));
}

TEST_CASE("a stepped bar") {
  const Run run = solve(
      {"material.nu=0", "material.allowable=4", left_clamped,
       R"(loads.0={"on": "right", "force": [1, 0]})", "probes.end=[0.5, 0]",
       "probes.thin=[0.01, 0.2]",
       R"(regions=[{"name": "lost", "shape": "rectangle", "corner": [0.2, -1], "size": [1, 2], "thickness": 9},
                  {"name": "thin", "shape": "rectangle", "corner": [0, -1], "size": [1, 2], "thickness": 0.5, "material": {"E": 500, "nu": 0, "allowable": 5}}])"});
  CHECK(probe(run).displacement[membrane][0] == near(0.5 / 1000 + 0.5 / 250, 1e-9));
  CHECK(probe(run, 1).stress[membrane][0] == near(2, 1e-9));
  CHECK(*first_case(run).utilization == near(0.4, 1e-9));
}

TEST_CASE("a plate on an elastic bed") {
  const Names bed = {
      "geometry.outline=" + circle(20), "theory=kirchhoff",
      fmt::format(R"(supports.0={{"name": "bed", "on": "plate", "spring": {{"w": {}}}}})",
                  rigidity(1))};
  const Run even = solve(bed + Names{press, "probes.rim=[10, 0]"});
  CHECK(probe(even).displacement[bending][0] == near(-1 / rigidity(1), 1e-8));
  // Hertz: w = P / 8 √(k D) under a point load.
  const Run pressed = solve(bed + Names{R"(loads.0={"at": [0, 0], "force": [0, 0, -1]})"});
  CHECK(deflection(pressed) == near(1 / (8 * rigidity(1)), 0.005));
  CHECK(first_case(pressed).supports.at(0).value.force[2] == near(1, 1e-8));
}

TEST_CASE("a pin presses with a cosine, and its reaction is the force") {
  const Names lug = {left_clamped, "geometry.holes.0=" + circle(0.2), "probes.pressed=[0.06, 0.08]",
                     "probes.clear=[-0.06, -0.08]"};
  const Run run =
      solve(lug + Names{R"(loads.0={"on": "holes", "force": [3, 4], "distribution": "bearing"})"});
  CHECK(first_case(run).reactions.force[0] == near(-3, 1e-8));
  CHECK(first_case(run).reactions.force[1] == near(-4, 1e-8));
  CHECK(std::abs(first_case(run).applied.moment[2]) < 1e-9);
  const auto radial = [&](int k) {
    const Triple s = probe(run, k).stress[membrane];
    return 0.36 * s[0] + 0.64 * s[1] + 0.96 * s[2];
  };
  CHECK(radial(0) == near(-4 * 5 / (pi * 0.2), 0.002));
  CHECK(std::abs(radial(1)) < 1e-3);
}

TEST_CASE("supports share the reactions as symmetry demands") {
  const Run run = solve({"mesh.divisions=[8, 8]", press,
                         R"(supports=[{"name": "a", "on": "left", "type": "simply-supported"},
      {"name": "b", "on": ["top", "bottom"], "type": "simply-supported"}, {"name": "b", "on": "right", "type": "simply-supported"}])"});
  CHECK(first_case(run).supports.at(0).value.force[2] == near(0.25, 1e-9));
  CHECK(first_case(run).supports.at(1).value.force[2] == near(0.75, 1e-9));
}

TEST_CASE("a ligament's mean stress agrees with statics") {
  const Run run = solve(
      {"geometry.outline=" + rectangle(6, 4),
       R"(supports.0={"on": ["top", "bottom"], "type": "symmetry"})", "thickness=0.05",
       "theory=kirchhoff",
       R"(geometry.holes.0={"shape": "circle", "center": [0, -1.5], "diameter": 0.6, "pattern": {"kind": "grid", "count": [1, 4], "pitch": [1, 1]}})",
       R"(loads.0={"on": ["left", "right"], "normal_traction": 1})",
       "sections.whole=[[0, -2], [0, 2]]"});
  REQUIRE(first_case(run).ligaments.size() == 3);
  for (const LineStress& ligament : first_case(run).ligaments)
    CHECK(ligament.mean.membrane == near(2.5, 0.01));
  CHECK(first_case(run).sections[0].value.mean.membrane_plus_bending == near(2.5, 0.01));
}

TEST_CASE("a heated ring's bore stress") {
  // With ΔT = r², a free ring has σθ = E α (b² − a²)/2 at its bore.
  const Run run = solve({"geometry.outline=" + circle(4), "geometry.holes.0=" + circle(2),
                         R"(loads.0={"temperature": {"mean": {"expr": "x^2 + y^2"}}})"});
  CHECK(hole_peak(run) == near(1500, 0.005));
}

TEST_CASE("stress jumps at the border of a heated spot") {
  const Run run =
      solve({"geometry.outline=" + circle(40), "regions.0=" + circle(1), "regions.0.name=spot",
             R"(loads.0={"on": "spot", "temperature": {"mean": 1e-3}})"});
  CHECK(first_case(run).von_mises.value == near(std::sqrt(3) / 2, 0.015));
}

TEST_CASE("a small thin panel deflects as a clamped plate") {
  const Run run =
      solve({outline_is("clamped"), "thickness=0.01", "regions.0=" + rectangle(0.07, 0.07),
             "regions.0.name=panel", "regions.0.thickness=1e-4",
             R"(loads.0={"on": "panel", "pressure": 1e-9})"});
  CHECK(deflection(run) * rigidity(1e-4) == near(0.0012653e-9 * std::pow(0.07, 4), 0.005));
}

TEST_CASE("a plug that a mirror halves carries the pressure on its half") {
  const Run run = solve({"geometry.holes.0=" + circle(0.8), outline_is("clamped"),
                         R"(geometry.clip={"corner": [0, -1], "size": [1, 2]})",
                         R"(supports.1={"on": "cuts", "type": "symmetry"})",
                         R"(loads.0={"pressure": {"expr": "x"}, "plugged": true})"});
  CHECK(first_case(run).applied.force[2] == near(-0.125, 1e-6));
  const Run along = solve({"geometry.holes.0=" + circle(0.8), outline_is("clamped"),
                           R"(geometry.clip={"corner": [0, -1], "size": [1, 2]})",
                           R"(supports.1={"on": "cuts", "type": "symmetry"})",
                           R"(loads.0={"pressure": {"expr": "y"}, "plugged": true})"});
  CHECK(first_case(along).applied.moment[0] == near(-1.0 / 24, 1e-6));
}

TEST_CASE("the matrices do not depend on the number of threads") {
  const Case study = make_case({left_clamped, press, "geometry.holes.0=" + circle(0.3)});
  set_threads(1);
  const CaseSystem alone(study, bending);
  set_threads(3);
  const CaseSystem together(study, bending);
  set_threads(2);
  CHECK(alone.stiffness().value == together.stiffness().value);
  CHECK(std::ranges::equal(alone.rhs(), together.rhs()));
}

TEST_CASE("tiles that share their matrices give the answer of an untiled mesh") {
  const Case tiled = make_case(
      {outline_is("simply-supported"), press, "thickness=0.002",
       R"(loads.1={"on": ["left", "right"], "normal_traction": 1e4})",
       R"(geometry.holes.0={"shape": "circle", "diameter": 0.1, "pattern": {"kind": "fill", "layout": "square", "pitch": 0.2}})"});
  Case whole = tiled;
  whole.geometry.lattices.clear();
  const Run first = run_case(tiled);
  const Run second = run_case(whole);
  CHECK(first.mesh.original.back() != count_of(first.mesh.cells) - 1);
  CHECK(deflection(first) == near(deflection(second), 0.001));
  for (std::size_t k = 0; k < 25; ++k)
    CHECK(first_case(first).openings[k].value == near(first_case(second).openings[k].value, 0.005));
}

}  // namespace perfora::testing
