// Sections, singular peaks and allowable stresses, where there are stiffeners, lines and discs.
#include "plate/study/steel.hpp"

namespace perfora::testing {
namespace {

const Names steel_cantilever =
    steel_plate(400, 100, 5) +
    Names{"mesh.size=12", "mesh.hole_size=3", R"(supports.0={"on": "left", "type": "clamped"})"};
const std::string lengthwise = "lines.0=" + line_between("line", {0, 70}, {400, 70});

std::string section_at(double x) { return fmt::format("sections.s=[[{0}, 0], [{0}, 100]]", x); }
const LineStress& first_section(const Run& run) { return first_case(run).sections.at(0).value; }

const Names pressed_panel = steel_plate(400, 200, 5) +
                            Names{outline_is("simply-supported"), R"(loads.0={"pressure": 0.01})"};

}  // namespace

TEST_CASE("a section's forces include those of the stiffeners that it crosses") {
  constexpr double by_statics = 1e-6;
  const Names ribbed =
      steel_cantilever + Names{lengthwise, "geometry.holes.0=" + circle(30, {100, 70}),
                               "stiffeners.0=" + flat_on(R"(["line", "bottom"])", 30, 4, "bottom"),
                               R"(loads=[{"on": "right", "force": [30, -20, 5]},
                            {"gravity": [0, 0, -1e4]}, {"temperature": {"mean": 3, "difference": 1}}])"};
  const double plate = 7.85e-5 * 500;  // weights for a unit length
  const double rib = 7.85e-5 * 120;
  for (const double x : {203.0, 333.3}) {
    INFO(x);
    const Run run = solve(ribbed + Names{section_at(x)});
    const LineStress& line = first_section(run);
    const double arm = 400 - x;
    CHECK(line.force[0] == near(30, by_statics));
    CHECK(line.force[1] == near(-20, by_statics));
    CHECK(line.force[2] == near(5 - (plate + 2 * rib) * arm, by_statics));
    CHECK(line.moment[0] == near(-5 * arm + (plate + 2 * rib) * arm * arm / 2, by_statics));
    CHECK(line.moment[1] == near(rib * arm * (20 - 50), by_statics));
    CHECK(line.moment[2] == near(20 * arm, by_statics));
  }
  // Through the hole, the rib is a bridge.
  const Run run = solve(ribbed + Names{section_at(103), "loads.1.gravity=[0, 0, 0]"});
  CHECK(first_section(run).force[0] == near(30, by_statics));
  CHECK(first_section(run).force[2] == near(5, by_statics));
  CHECK(first_section(run).moment[0] == near(-5 * 297, by_statics));
}

TEST_CASE("a section's stress is that of the plate alone") {
  const Run run = solve(steel_cantilever +
                        Names{"stiffeners.0=" + flat_on(R"(["top", "bottom"])", 50, 4, "middle"),
                              R"(loads.0={"on": "right", "force": [900, 0, 0]})", section_at(203)});
  CHECK(first_section(run).force[0] == near(900, 1e-6));
  CHECK(first_section(run).linearized.membrane == near(900.0 / (500 + 2 * 200), 0.01));
}

TEST_CASE("a section divides the reaction of a line, of a disc and of a raised foundation") {
  const Names strip =
      steel_plate(400, 100, 5) + Names{"mesh.size=12", R"(loads.0={"pressure": 0.01})"};
  // A bar along the middle takes the pressure where it falls, so nothing crosses the strip.
  const Run on_bar =
      solve(strip + Names{"lines.0=" + line_between("line", {0, 50}, {400, 50}),
                          R"(supports.0={"on": "line", "fix": ["w"]})", section_at(203)});
  CHECK(std::abs(first_section(on_bar).force[2]) < 1e-3 * 400);
  for (const std::string held : {R"("fix": ["w"])", R"("spring": {"w": 1})"}) {
    // Beyond the cut lies a segment of the disc, whose half angle is 60°.
    const Run on_disc =
        solve(strip + Names{R"(supports.0={"at": [200, 50], "diameter": 40, )" + held + "}",
                            section_at(210)});
    const double segment = 1.0 / 3 - std::sqrt(3.0) / (4 * pi);
    CHECK_MESSAGE(first_section(on_disc).force[2] == near(400 * segment - 190, 0.005), held);
  }
  const Run raised =
      solve(strip + Names{R"(supports.0={"on": "plate", "spring": {"w": 1}, "offset": {"w": 5}})",
                          section_at(203)});
  CHECK(std::abs(first_section(raised).force[2]) < 1e-6 * 400);
}

TEST_CASE("a peak is singular at the end of a bar or a rib, and not over a smooth one") {
  const auto peak = [](const Names& changes) {
    return first_case(solve(pressed_panel + changes)).von_mises;
  };
  const std::string bar = R"(supports.1={"on": "line", "type": "simply-supported"})";
  const Peak over_bar = peak({"lines.0=" + line_between("line", {0, 100}, {400, 100}), bar});
  CHECK(over_bar.at.y == near(100, 1e-9));
  CHECK(!over_bar.singular);
  const std::string short_line = "lines.0=" + line_between("line", {0, 100}, {200, 100});
  for (const std::string& on_it : {bar, "stiffeners.0=" + flat_on(R"("line")", 40, 5, "bottom")}) {
    const Peak at_end = peak({short_line, on_it});
    CHECK_MESSAGE(distance(at_end.at, {200, 100}) < 10, on_it);
    CHECK_MESSAGE(at_end.singular, on_it);
  }
}

TEST_CASE("where a rib meets a hole at a slant, the peak is the mesh's own, and singular") {
  const Run run = solve(
      steel_plate(1, 1, 5) +
      Names{"geometry.outline=" + circle(300), "geometry.holes.0=" + circle(20, {48, -27.7}),
            R"(lines.0={"name": "line", "shape": "circle", "center": [0, 0], "diameter": 128})",
            "stiffeners.0=" + flat_on(R"("line")", 30, 5, "bottom"), outline_is("clamped"),
            R"(loads.0={"pressure": 0.02})", "mesh.size=12", "mesh.hole_size=2"});
  const StaticResult& result = first_case(run);
  const double at_nodes = std::ranges::max(result.at_nodes, {}, &PointValues::von_mises).von_mises;
  CHECK(result.openings.at(0).value <= 1.05 * at_nodes);
  CHECK(result.openings.at(0).singular);
}

// A tee on a narrow strip, twisted by a sine of torque between forks, with its foot held sideways.
TEST_CASE("a twisted tee has the stress of its flange's sideways bending") {
  const Run run = solve(
      steel_plate(600, 20, 10) +
      Names{"lines.0=" + line_between("line", {0, 10}, {600, 10}), "mesh.divisions=[60, 4]",
            R"(stiffeners.0={"on": "line", "side": "top", "section": {"shape": "tee", "height": 40,
                "thickness": 4, "flange_width": 60, "flange_thickness": 4}})",
            R"(supports=[{"on": ["left", "right"], "fix": ["w"]}, {"on": "line", "fix": ["v"]}])",
            R"json(loads=[{"on": "top", "line_force": [0, 0, {"expr": "sin(pi * x / 600)"}]},
                      {"on": "bottom", "line_force": [0, 0, {"expr": "-sin(pi * x / 600)"}]}])json",
            "probes.middle=[300, 10]"});
  const double twist = probe(run).displacement[bending][1];
  CHECK(rib_stress(run) == near(210e3 * 30 * 45 * twist * std::pow(pi / 600, 2), 0.01));
}

TEST_CASE("a diameter cures the dependence on the mesh") {
  const Names propped =
      pressed_panel + Names{"thickness=20", R"(supports.1={"at": [200, 100], "fix": ["w"]})"};
  CHECK(has_warning(solve(propped), "mesh-dependent"));
  CHECK(solve(propped + Names{"supports.1.diameter=30"}).results.warnings.empty());
  // So does a stiffener through the point.
  CHECK(
      !has_warning(solve(propped + Names{"lines.0=" + line_between("line", {0, 100}, {400, 100}),
                                         "stiffeners.0=" + flat_on(R"("line")", 60, 20, "middle")}),
                   "mesh-dependent"));
}

TEST_CASE(
    "a stiffener's material is filled in from the plate's, or its lack of an allowable is named") {
  const Names ribbed =
      steel_cantilever + Names{lengthwise, R"(material={"preset": "steel", "allowable": 200})",
                               "stiffeners.0=" + flat_on(R"("line")", 30, 4, "bottom"),
                               R"(loads.0={"pressure": 0.001})"};
  const Run weaker = solve(ribbed + Names{R"(stiffeners.0.material={"allowable": 10})"});
  CHECK(first_case(weaker).utilization.value() == near(rib_stress(weaker) / 10, 1e-12));
  CHECK(!has_warning(solve(ribbed + Names{"stiffeners.0.material=steel"}), "allowable-missing"));
  CHECK(has_warning(solve(ribbed + Names{"stiffeners.0.material=brass"}), "allowable-missing"));
}

}  // namespace perfora::testing
