#include "plate/study/steel.hpp"

namespace perfora::testing {
namespace {

const std::string on_line = R"("line")";
const std::string hinged_ends =
    R"(supports.0={"on": ["left", "right"], "type": "simply-supported"})";

const Names ribbed_strip =
    steel_plate(1000, 50, 5) + Names{"lines.0=" + line_between("line", {0, 25}, {1000, 25}),
                                     "stiffeners.0=" + flat_on(on_line, 40, 5, "bottom")};

// A perforated panel whose rib bridges a hole, turned about the origin.
Names bridged_panel(double degrees, const std::string& side = "bottom") {
  const auto place = [&](Point p) { return turned(p, direction(degrees * degree)); };
  return steel_plate(1, 1, 4) +
         Names{"geometry.outline=" + rectangle(400, 300, degrees),
               "geometry.holes.0=" + circle(100),
               "lines.0=" + line_between("line", place({-200, 0}), place({200, 0})),
               "stiffeners.0=" + flat_on(on_line, 30, 5, side)};
}

}  // namespace

TEST_CASE("a ribbed strip is a beam") {
  const Run run = solve(ribbed_strip + Names{hinged_ends, R"(loads.0={"pressure": 0.02})",
                                             "probes.middle=[500, 25]"});
  check_against("Ribbed strip: deflection", w_at(run), -0.7524, 0.01);
  check_against("The same: stress in the rib", rib_stress(run), 48.69, 0.01);
  CHECK(*run.results.mass == near(450 * 1000 * 7.85e-9, 1e-12));
  const Run vibrating = solve(ribbed_strip + Names{hinged_ends, modes(6)});
  const Mode upright = std::ranges::max(vibrating.results.modes, {},
                                        [](const Mode& mode) { return mode.mass_share[2]; });
  // Shear lowers beam theory's 110.6 Hz by 0.6%.
  check_against("The same: frequency", upright.value, 110.6 * 0.994, 0.01);
}

TEST_CASE("a tee and a box follow beam theory") {
  struct Known {
    std::string section;
    double area, centroid, inertia, shear_area;  // its centroid from the face, and about that
  };
  const std::vector<Known> sections = {
      {R"({"shape": "tee", "height": 40, "thickness": 4, "flange_width": 30, "flange_thickness": 5})",
       290, (140 * 17.5 + 150 * 37.5) / 290, 4 * 42875.0 / 12 + 312.5 + 140.0 * 150 / 290 * 400,
       160},
      {R"({"shape": "box", "height": 40, "width": 20, "thickness": 2})", 224, 20,
       (20 * 64000.0 - 16 * 46656) / 12, 160}};
  for (const Known& known : sections) {
    const double arm = known.centroid + 2.5;
    const double inertia =
        known.inertia + 50 * 125.0 / 12 + 250 * known.area / (250 + known.area) * arm * arm;
    const double depth = 42.5 - known.area * arm / (250 + known.area);
    const Run run =
        solve(ribbed_strip + Names{"stiffeners.0.section=" + known.section, hinged_ends,
                                   R"(loads.0={"pressure": 0.02})", "probes.middle=[500, 25]"});
    const double shear = 1e6 / 8 / (210e3 / 2.6 * known.shear_area * 5 / 6);
    const std::string name = known.section.substr(11, 3);
    check_against("Strip on a " + name + ": deflection", -w_at(run),
                  5e12 / 384 / 210e3 / inertia + shear, 0.01);
    check_against("The same: stress", rib_stress(run), 1e6 / 8 * depth / inertia, 0.01);
  }
}

TEST_CASE("Rossow and Ibrahimkhail's square") {
  for (const auto& [side, w] : {std::pair{"bottom", -1.491e-4}, {"middle", -4.653e-4}}) {
    const Run run = solve({"material.E=17e6", "thickness=0.01", outline_is("simply-supported"),
                           R"(supports.1={"on": "outline", "fix": ["ut"]})",
                           "lines.0=" + line_between("line", {-0.5, 0}, {0.5, 0}),
                           "stiffeners.0=" + flat_on(on_line, 0.1, 0.01, side),
                           R"(loads.0={"pressure": 1})", "probes.centre=[0, 0]"});
    check_against(fmt::format("Square with a {} rib: deflection", side), w_at(run), w, 0.01);
  }
}

TEST_CASE("a disc with a rib on its rim") {
  for (const auto& [side, w, stress] :
       {std::tuple{"middle", -0.27805, 11.743}, {"bottom", -0.22214, 5.877}}) {
    const Run run = solve(steel_plate(1, 1, 4) +
                          Names{"geometry.outline=" + circle(400), outline_is("simply-supported"),
                                "stiffeners.0=" + flat_on(R"("outline")", 30, 5, side),
                                R"(loads.0={"pressure": 0.01})", "probes.centre=[0, 0]"});
    check_against(fmt::format("Disc with a {} rim: deflection", side), w_at(run), w, 0.01);
    check_against("The same: stress in the rim", rib_stress(run), stress, 0.01);
  }
}

TEST_CASE("ribbed plates buckle") {
  const Names square =
      steel_plate(1000, 1000, 5) + Names{outline_is("simply-supported"), lowest_factor,
                                         "lines.0=" + line_between("line", {0, 500}, {1000, 500}),
                                         "stiffeners.0=" + flat_on(on_line, 37, 13.5, "middle"),
                                         R"(loads=[{"on": ["left", "right"], "normal_traction": -1},
                                       {"at": [0, 500], "force": [499.5, 0]},
                                       {"at": [1000, 500], "force": [-499.5, 0]}])"};
  check_against("Square with a middle rib: buckling", mode_value(solve(square)), 52.30, 0.01);

  const Names web = steel_plate(6000, 300, 6) +
                    Names{hinged_ends, lowest_factor,
                          "stiffeners.0=" + flat_on(R"(["top", "bottom"])", 150, 10, "middle"),
                          R"(loads=[{"on": "left", "traction": [{"expr": "(y - 150) / 81"}, 0]},
                                    {"on": "right", "traction": [{"expr": "(150 - y) / 81"}, 0]},
                                    {"at": [0, 300], "force": [2777.8, 0]},
                                    {"at": [0, 0], "force": [-2777.8, 0]},
                                    {"at": [6000, 300], "force": [-2777.8, 0]},
                                    {"at": [6000, 0], "force": [2777.8, 0]}])"};
  check_against("I-beam: lateral-torsional buckling", mode_value(solve(web)), 73.73, 0.01);

  const Names panel =
      steel_plate(600, 300, 6) + Names{outline_is("simply-supported"), lowest_factor,
                                       "lines.0=" + line_between("line", {0, 150}, {600, 150}),
                                       "stiffeners.0=" + flat_on(on_line, 60, 6, "bottom"),
                                       R"(loads=[{"on": ["left", "right"], "normal_traction": -100},
                               {"at": [0, 150], "force": [36000, 0], "moment": [0, -1.188e6, 0]},
                               {"at": [600, 150], "force": [-36000, 0], "moment": [0, 1.188e6, 0]}])"};
  const Run tripping = solve(panel);
  check_against("Panel whose rib trips: buckling", mode_value(tripping), 11.52, 0.01);
  CHECK(!has_warning(tripping, "slender-stiffener"));
  CHECK(has_warning(solve(panel + Names{"stiffeners.0.section.thickness=3", "mesh.size=50"}),
                    "slender-stiffener"));
}

TEST_CASE("a prestress past the sideways buckling of a bridge leaves no frequencies") {
  const Names heated =
      bridged_panel(0, "middle") + Names{"stiffeners.0.section.thickness=1",
                                         "thickness=10",
                                         outline_is("clamped"),
                                         "mesh.size=25",
                                         "mesh.hole_size=10",
                                         R"(loads.0={"temperature": {"mean": 1}})"};
  const Run buckled = solve(heated + Names{lowest_factor});
  REQUIRE(buckled.results.modes.at(0).field == membrane);
  const auto vibrate_at = [&](double share) {
    return solve(heated +
                 Names{modes(1), "analysis.prestress=true",
                       fmt::format("loads.0.temperature.mean={}", share * mode_value(buckled))});
  };
  // The square of the frequency falls in line with the load.
  CHECK(mode_value(vibrate_at(0.99)) == near(mode_value(vibrate_at(0.96)) / 2, 0.01));
  check_contains(message_of<NumericalError>([&] { vibrate_at(1.01); }), "past buckling");
}

TEST_CASE("a free ribbed plate has six zero frequencies, and no stress under even heat") {
  const Names panel = bridged_panel(20) + Names{"mesh.size=40", "mesh.hole_size=12"};
  const Run vibrating = solve(panel + Names{modes(7)});
  CHECK(std::ranges::count(vibrating.results.modes, 0.0, &Mode::value) == 6);
  CHECK(mode_value(vibrating, 6) > 50);
  CHECK(vibrating.mesh.bridges.size() == 4);
  const Run hot = solve(panel + Names{R"(loads.0={"temperature": {"mean": 100}})"});
  const double restrained = 210e3 * 12e-6 * 100;
  CHECK(first_case(hot).von_mises.value < 1e-8 * restrained);
  CHECK(rib_stress(hot) < 1e-8 * restrained);
}

TEST_CASE("turning, mirroring or clipping a ribbed plate changes nothing") {
  const Names loaded = {outline_is("clamped"),
                        R"(loads=[{"pressure": 0.01}, {"gravity": [0, 0, -1e6]}])", "mesh.size=10"};
  const Run whole = solve(bridged_panel(0) + loaded);
  const double weight = 1e6 * *whole.results.mass;
  CHECK(first_case(whole).reactions.force[2] == near(weight + 0.01 * area_of(whole.mesh), 1e-9));
  const Names quarter = {R"(geometry.clip={"corner": [0, 0], "size": [300, 300]})",
                         R"(supports.1={"on": "cuts", "type": "symmetry"})"};
  for (const Names& other : {bridged_panel(37) + loaded, bridged_panel(0, "top") + loaded,
                             bridged_panel(0) + loaded + quarter}) {
    const Run run = solve(other);
    CHECK(deflection(run) == near(deflection(whole), 0.003));
    CHECK(rib_stress(run) == near(rib_stress(whole), 0.02));
  }
}

TEST_CASE("every solver that suits it solves the coupled system") {
  const Names panel =
      bridged_panel(0) + Names{outline_is("clamped"), R"(loads.0={"pressure": 0.01})",
                               "mesh.size=25", "mesh.hole_size=12"};
  const Run direct = solve(panel);
  CHECK(direct.results.solves.at(0).field == "coupled");
  for (const std::string solver : {"cholmod", "skyline", "eigen-ldlt", "cg+amg:coarsest=200",
                                   "cg+block-ic", "cg+ssor", "cg+ad"}) {
    const Run run = solve(panel + Names{"solver=" + solver});
    CHECK_MESSAGE(deflection(run) == near(deflection(direct), 1e-6), solver);
    if (solver.starts_with("cg+amg")) CHECK(run.results.solves.at(0).report.iterations < 60);
  }
}

TEST_CASE("a stiffener on nothing, or with a section that cannot exist, is refused") {
  const auto complaint = [](const std::string& change) {
    return message_of<InputError>([&] { solve(ribbed_strip + Names{change}); });
  };
  check_contains(complaint("stiffeners.0.on=lime"), "stiffeners.0.on");
  check_contains(complaint("stiffeners.0.section.height=0"), "stiffeners.0.section.height");
  check_contains(
      complaint(
          R"(stiffeners.0.section={"shape": "box", "height": 9, "width": 20, "thickness": 5})"),
      "no hollow");
  check_contains(
      complaint(
          R"(stiffeners.0.section={"shape": "tee", "height": 5, "thickness": 5, "flange_width": 9, "flange_thickness": 5})"),
      "no web");
}

}  // namespace perfora::testing
