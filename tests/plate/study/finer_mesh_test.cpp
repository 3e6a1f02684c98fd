// Ordinary plates on which a default mesh is easily wrong, each held to a mesh twice as fine.
#include "plate/study/steel.hpp"

namespace perfora::testing {
namespace {

Names bored_plate(double height, double thickness, double diameter, Point center) {
  return {"units=N-mm", "material=steel", fmt::format("thickness={}", thickness),
          "geometry.outline=" + rectangle(200, height),
          "geometry.holes.0=" + circle(diameter, center)};
}

Run solve_finer(const Names& changes) { return run_once(make_case(changes), {2}); }

const std::string light_pressure = R"(loads.0={"pressure": 0.005})";

// A strip of another section right across the plate, 40 wide.
std::string strip_at(double x, std::string_view section) {
  return fmt::format(
      R"(regions.0={{"name": "pad", "shape": "rectangle", "center": [{}, 0], "size": [40, 400], {}}})",
      x, section);
}

Names notched_disc() {
  return {"units=N-mm",
          "material=steel",
          "thickness=0.2257",
          "geometry.outline=" + circle(200),
          "geometry.holes.0=" + circle(29.6, {0, -100}),
          outline_is("simply-supported"),
          R"(loads.0={"pressure": 1e-5})"};
}

}  // namespace

TEST_CASE("a hole keeps its structured layers where a region's border cuts it") {
  const Names plate = bored_plate(130, 2.86, 30.35, {-38, -20.8}) +
                      Names{strip_at(-32.4, R"("thickness": 2.38)"), light_pressure,
                            R"(supports.0={"on": ["left", "right"], "type": "simply-supported"})"};
  const double finer = hole_peak(solve_finer(plate));
  CHECK(hole_peak(solve(plate)) == near(finer, 0.002));
  CHECK(hole_peak(solve(plate + Names{"mesh.elements=triangle"})) == near(finer, 0.003));
}

TEST_CASE("no edge layer is read from the kink where a region's border meets a hole") {
  for (const double x : {-18.4, -19.1, -20.3}) {
    const Run run =
        solve(bored_plate(103.6, 1.7, 13.93, {-38, -16.6}) +
              Names{strip_at(x, R"("material": "aluminium")"), "geometry.holes.0.name=b",
                    R"(supports.0={"on": "plate", "spring": {"w": 0.066}})",
                    R"(loads.0={"on": "b", "force": [0, 0, 56]})"});
    double at_nodes = 0;
    for (const PointValues& node : first_case(run).at_nodes)
      at_nodes = std::max(at_nodes, node.von_mises);
    CHECK(hole_peak(run) < 1.01 * at_nodes);
  }
}

TEST_CASE("a line that ends in the plate does not spoil the mesh round a hole") {
  const Names plate =
      bored_plate(104.9, 0.48, 9.07, {-38, -16.8}) +
      Names{
          "geometry.holes.0.name=b", "lines.0=" + line_between("bar", {8, 7.3}, {-11.1, 36.7}),
          R"(supports=[{"on": "outline", "type": "clamped"}, {"on": "bar", "type": "simply-supported"}])",
          R"(loads.0={"on": "b", "bending_moment": 4.4})"};
  const Run run = solve(plate);
  CHECK(std::ranges::count(run.mesh.cells, 3, &Cell::size) < count_of(run.mesh.cells) / 100);
  CHECK(hole_peak(run) == near(hole_peak(solve_finer(plate)), 0.002));
}

TEST_CASE("a hole that hands its load to a rib is marked") {
  const Run run = solve(bored_plate(125.7, 1.5, 30.6, {-38, -20.1}) +
                        Names{"geometry.holes.0.name=b",
                              "lines.0=" + line_between("bar", {-3.2, -75.4}, {-55.8, 75.4}),
                              "stiffeners.0=" + flat_on(R"("bar")", 5, 2, "middle"),
                              R"(supports.0={"on": "plate", "spring": {"w": 0.48}})",
                              R"(loads.0={"on": "b", "force": [0, 0, 36]})"});
  CHECK(first_case(run).openings.at(0).singular);
}

// The edge's stress comes from the collar's forces, and that inside from the cells.
TEST_CASE("the stress under a collar is the limit of that behind it") {
  const Names plate = bored_plate(178, 1.8, 30, {-38, -28}) +
                      Names{"geometry.holes.0.name=b", outline_is("clamped"),
                            R"(stiffeners.0={"name": "collar", "on": "b", "side": "top", "section":
                             {"shape": "box", "height": 12, "width": 6, "thickness": 1.5}})",
                            R"(loads.0={"at": [8, 12], "diameter": 6, "force": [0, 0, 37]})",
                            R"(probes={"a": [-23, -28], "b": [-22.5, -28], "c": [-22, -28]})"};
  const Run run = solve(plate);
  const auto moment = [&](std::size_t k) { return probe(run, k).stress[bending][0]; };
  CHECK(moment(0) == near(2 * moment(1) - moment(2), 0.02));
  CHECK(hole_peak(run) == near(hole_peak(solve_finer(plate)), 0.003));
}

TEST_CASE("a notch whose peak is at a simple support is marked") {
  CHECK(first_case(solve(notched_disc())).openings.at(0).singular);
  CHECK(
      first_case(solve(notched_disc() + Names{"mesh.elements=triangle"})).openings.at(0).singular);
}

// Cells of a twentieth of the thickness show the layer themselves, so their nodes are the truth.
TEST_CASE("a notch's edge layer is found where it runs into a curved support") {
  const Run resolved = solve(notched_disc() + Names{"mesh.hole_size=0.012"});
  const double at_nodes =
      std::ranges::max(first_case(resolved).at_nodes, {}, &PointValues::von_mises).von_mises;
  for (const double size : {0.4, 0.1}) {
    const Run run = solve(notched_disc() + Names{fmt::format("mesh.hole_size={}", size)});
    CHECK(hole_peak(run) == near(at_nodes, 0.01));
  }
}

TEST_CASE("a notch whose peak is at the end of its load is marked") {
  const Names plate =
      bored_plate(108.5, 0.8, 16.3, {0, -54.25}) +
      Names{"geometry.holes.1=" + circle(13.6, {-38, -17.4}), "mesh.elements=triangle",
            R"(supports.0={"on": "top", "type": "clamped"})",
            R"(loads.0={"on": "holes", "force": [-85, 53], "through": [100, 0]})"};
  CHECK(first_case(solve(plate)).openings.at(0).singular);
}

TEST_CASE("a load that goes straight into a support leaves no stress") {
  const Names plate =
      bored_plate(160, 1, 36, {-38, -32}) +
      Names{"geometry.holes.0.name=b", R"(supports.0={"on": "b", "type": "clamped"})",
            R"(loads.0={"on": "b", "force": [0, 100], "distribution": "bearing"})"};
  CHECK(hole_peak(solve(plate)) < 1e-9);
}

TEST_CASE("a hole on a very soft spring has the peak of a free hole") {
  const Names twisted =
      bored_plate(200, 1, 20, {}) +
      Names{"geometry.holes.0.name=b", R"(loads.0={"at": [100, 100], "force": [0, 0, 1]})",
            R"(supports=[{"at": [-100, -100], "fix": ["w"]}, {"at": [100, -100], "fix": ["w"]},
                         {"at": [-100, 100], "fix": ["w"]}])"};
  const Names sprung = twisted + Names{R"(supports.3={"on": "b", "spring": {"w": 1e-9}})"};
  CHECK(hole_peak(solve(sprung)) == near(hole_peak(solve(twisted)), 1e-3));
}

TEST_CASE("point supports that tilt an overhang spoil its deflection") {
  const Run run =
      solve(bored_plate(112.8, 4.53, 12.7, {-38, -18}) +
            Names{"geometry.outline.corner_radius=35",
                  R"json(loads.0={"pressure": {"expr": "0.016*(1 + x/100)"}})json",
                  R"(supports=[{"at": [-84, 0], "fix": ["w"]}, {"at": [72, 0], "fix": ["w"]},
                         {"at": [-20, 47.4], "fix": ["w"]}, {"at": [4, -37.2], "fix": ["w"]}])"});
  CHECK(first_case(run).deflection.singular);
}

TEST_CASE("the deflection under a rib that ends on a free outline is found") {
  const Names plate = bored_plate(147.8, 5.6, 36, {-38, -23.6}) +
                      Names{"theory=kirchhoff", outline_is("simply-supported"), light_pressure,
                            "lines.0=" + line_between("bar", {41.9, -88.7}, {-20.5, 88.7}),
                            "stiffeners.0=" + flat_on(R"("bar")", 23, 2.9, "top")};
  CHECK(deflection(solve(plate)) == near(deflection(solve_finer(plate)), 0.005));
}

TEST_CASE("Kirchhoff's peak beside the end of a clamp is found") {
  const Names plate =
      bored_plate(117.3, 5.9, 20, {-38, -18.8}) +
      Names{"theory=kirchhoff", light_pressure, R"(supports.0={"on": "left", "type": "clamped"})",
            R"(supports.1={"on": ["bottom", "right"], "type": "simply-supported"})"};
  const Peak peak = first_case(solve(plate)).von_mises;
  CHECK(!peak.singular);
  CHECK(peak.value == near(first_case(solve_finer(plate)).von_mises.value, 0.005));
}

TEST_CASE("a buckling factor near the limit of transverse shear is marked") {
  const auto buckled = [](double thickness) {
    return solve(
        {"units=N-mm", "material=steel", fmt::format("thickness={}", thickness),
         "geometry.outline=" + rectangle(200, 200), lowest_factor,
         R"(supports=[{"on": "outline", "fix": ["w"]}, {"on": "bottom", "type": "symmetry"}])",
         R"(loads.0={"at": [0, 100], "diameter": 14, "force": [0, -100]})"});
  };
  const Run thick = buckled(18);
  CHECK(thick.results.modes.at(0).singular);
  CHECK(has_warning(thick, "mesh-dependent"));
  CHECK(!buckled(2).results.modes.at(0).singular);
}

}  // namespace perfora::testing
