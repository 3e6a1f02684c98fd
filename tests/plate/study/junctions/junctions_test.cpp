// Junction elements, against the ordinary mesh and against the values of an independent prototype.
#include "plate/system/junctions/junctions.hpp"
#include "plate/study/junctions/both_ways.hpp"
#include "plate/study/steel.hpp"

namespace perfora::testing {
namespace {

const std::string unit_pressure = R"(loads=[{"pressure": 1}])";
const std::string held_at_left = R"(supports=[{"on": "left", "type": "clamped"}])";
const std::string in_large_deflection = R"(analysis={"type": "static", "large_deflection": true})";

// 7 × 7 holes in the middle of a 10 × 10 square, with E = 1.
Names seven_by_seven(double diameter, double thickness) {
  return patterned_square("square", round_hole(diameter), 8, thickness) +
         Names{"material.E=1", "mesh.condense=true", "geometry.holes.0.pattern.margin=1.2"};
}

double highest_hole(const Run& run) { return first_case(run).holes.at(0).value.value; }

// Of an inner junction with its border held, at an efficiency of 0.2; by inverse iteration.
double held_frequency(std::string_view layout, Field field, const Names& changes) {
  const Case study = make_case(patterned_square(layout, round_hole(0.8), 3, 1.0 / 30) + changes +
                               Names{"mesh.condense=true", unit_pressure});
  std::vector<Warning> warnings;
  const Mesh mesh = mesh_case(study, warnings, {.more_shapes = 0});
  const Plate plate(mesh, study.model);
  const Junctions& junctions = *plate.junctions().at(0);
  Index k = 0;
  while (!junctions.kind(k).kept.empty()) ++k;
  const Sparse mass = sum_of_terms(
      junctions.pattern().tile, junctions.terms_of_tile(field, Property::mass), junctions.kind(k));
  Columns shape = Columns::Ones(mass.rows(), 1);
  double growth = 0;
  for (int step = 0; step < 60; ++step) {
    shape = junctions.in(field).bodies[k].inner.solve(times(mass, shape));
    growth = shape.norm();
    shape /= growth;
  }
  return 1 / std::sqrt(growth);
}

void check_same_forces(const Triple& own, const Triple& truth, double size) {
  for (int c = 0; c < 3; ++c) CHECK(std::abs(own[c] - truth[c]) <= size);
}

// Of 3 × 3 holes, with a square's symmetry: the four ligaments of the middle hole carry no shear,
// and the other eight the same.
void check_symmetric_shear(const Run& run) {
  constexpr double share = 0.001;  // a load that is misplaced by half a cell makes 1% or more
  std::vector<double> shears;
  for (const LineStress& line : first_case(run).ligaments) shears.push_back(line.shear);
  std::ranges::sort(shears);
  REQUIRE(shears.size() == 12);
  CHECK(shears[3] < share * shears[11]);
  CHECK(shears[4] == near(shears[11], share));
}

}  // namespace

TEST_CASE("junctions give the prototype's peaks and deflections") {
  const Run thick =
      solve(seven_by_seven(0.8, 1.0 / 3) + Names{outline_is("clamped"), unit_pressure});
  CHECK(thick.mesh.condensed.holes == 49);
  CHECK(highest_hole(thick) == near(230.2, 0.01));
  CHECK(deflection(thick) == near(3895, 0.003));
  const Run thin =
      solve(seven_by_seven(0.5, 1.0 / 30) + Names{outline_is("clamped"), unit_pressure});
  CHECK(highest_hole(thin) == near(20247, 0.01));
  CHECK(deflection(thin) == near(3.791e6, 0.003));
}

TEST_CASE("a held junction has the prototype's frequencies") {
  const double in_plane = std::sqrt(1000.0);
  const double across = std::sqrt(30 * rigidity(1.0 / 30));
  CHECK(held_frequency("square", membrane, {}) == near(2.354 * in_plane, 0.005));
  CHECK(held_frequency("triangular", membrane, {}) == near(4.093 * in_plane, 0.005));
  CHECK(held_frequency("square", bending, {"theory=kirchhoff"}) == near(27.83 * across, 0.005));
  CHECK(held_frequency("triangular", bending, {}) == near(79.11 * across, 0.005));
}

TEST_CASE("junctions give the prototype's large deflection, and give way where it is too large") {
  const Names sliding =
      seven_by_seven(0.5, 1.0 / 30) + Names{outline_is("simply-supported"), in_large_deflection};
  const Run run = solve(sliding + Names{R"(loads=[{"pressure": 1e-7}])"});
  CHECK(run.mesh.condensed.holes == 49);
  CHECK(deflection(run) == near(6.614 / 30, 0.003));
  CHECK(first_case(run).openings.at(24).value == near(7.378e-4, 0.01));

  const Run taut = solve(patterned_square("square", round_hole(0.3), 3, 0.02) +
                         Names{R"(supports=[{"on": "outline", "fix": {"u": 0, "v": 0, "w": 0}}])",
                               in_large_deflection, "mesh.condense=true", "mesh.hole_size=0.06",
                               R"(loads=[{"pressure": 2e-3}])"});
  CHECK(taut.mesh.condensed.holes == 0);
  CHECK(has_warning(taut, "not-condensed"));
}

TEST_CASE("every hole of a random pattern agrees with a finer ordinary mesh") {
  for (const unsigned seed : {1U, 7U, 11U}) {
    CAPTURE(seed);
    BothWays(random_patterned_plate(seed), 1.5).check();
  }
}

TEST_CASE("probes, sections and load cases read inside a pattern") {
  const BothWays both(patterned_square("triangular", round_hole(0.6), 4, 0.25) +
                      Names{held_at_left, R"(probes={"ligament": [0.5, 0.05], "edge": [0, 0.3]})",
                            R"(sections={"across": [[0.2, -3], [0.7, 3]]})",
                            R"(load_cases={"a": [{"pressure": 1, "plugged": true}],
                               "b": [{"on": "h", "force": [1, 3, 2], "distribution": "bearing"}, {"gravity": [0.1, 0, 0]}]})"});
  both.check();
  for (std::size_t k = 0; k < 2; ++k) {
    const StaticResult& own = both.condensed.results.load_cases[k];
    const StaticResult& truth = both.meshed.results.load_cases[k];
    for (std::size_t p = 0; p < 2; ++p)
      CHECK(own.probes[p].value.von_mises == near(truth.probes[p].value.von_mises, 0.02));
    check_same_forces(own.applied.force, truth.applied.force, 1e-3 * truth.load_size);
    check_same_forces(own.sections[0].value.force, truth.sections[0].value.force,
                      1e-3 * truth.load_size);
    check_same_forces(own.sections[0].value.moment, truth.sections[0].value.moment,
                      3e-3 * truth.load_size);
  }
  const Mesh& shown = both.condensed.mesh;
  CHECK(shown.n_fine_nodes() == count_of(shown.nodes));
  CHECK(area_of(shown) == near(area_of(both.meshed.mesh), 1e-3));
  CHECK(std::ranges::max(pieces_of(shown)) == 0);
}

TEST_CASE("springs on condensed holes carry the load, hole by hole") {
  const BothWays both(
      patterned_square("triangular", round_hole(0.75), 4, 1) +
      Names{
          R"(supports=[{"on": "h", "spring": {"w": 10}, "per": "hole", "offset": {"w": 0.1}},
                                         {"on": "plate", "spring": {"w": 1}}])",
          R"json(loads=[{"pressure": {"expr": "1 + sin(x / 2)"}}])json"});
  both.check();
  const StaticResult& own = first_case(both.condensed);
  double on_holes = 0;
  for (std::size_t k = 0; k < own.on_openings.size(); ++k) {
    on_holes += own.on_openings[k].force[2];
    check_same_forces(own.on_openings[k].force, first_case(both.meshed).on_openings[k].force,
                      0.005);
  }
  CHECK(on_holes == near(own.by_support[0].force[2], 1e-9));
}

TEST_CASE("a ligament's shear does not depend on the hand from which it is read") {
  const Names nine = patterned_square("square", round_hole(0.75), 3, 0.1);
  const std::string springs =
      R"({"on": "h", "spring": {"w": 0.1}, "per": "hole", "offset": {"w": 0.01}})";
  const Names on_springs = {"supports=[" + springs + "]", unit_pressure};
  const Names stretched = {R"(supports=[{"on": "outline", "type": "simply-supported"}])",
                           "supports.1=" + springs, R"(loads=[{"pressure": 0.006}])",
                           in_large_deflection};
  for (const Names& changes : {on_springs, stretched}) {
    const BothWays both(nine + changes);
    REQUIRE(both.condensed.mesh.condensed.holes == 9);
    check_symmetric_shear(both.condensed);
    check_symmetric_shear(both.meshed);
    CHECK(first_case(both.condensed).ligaments[0].shear ==
          near(first_case(both.meshed).ligaments[0].shear, 0.001));
  }
}

TEST_CASE("what disturbs a pattern keeps the ordinary mesh round it") {
  const BothWays both(
      patterned_square("square", round_hole(0.5), 7, 0.3) +
      Names{
          outline_is("clamped"),
          R"(geometry.clip={"shape": "rectangle", "corner": [-5, -2], "size": [10, 7]})",
          R"(supports.1={"on": "cuts", "type": "symmetry"})",
          fmt::format("lines=[{}]", line_between("bar", {2.5, -5}, {2.5, 5})),
          fmt::format("stiffeners=[{}]", flat_on("\"bar\"", 0.5, 0.1, "middle")),
          R"(loads=[{"pressure": 1}, {"at": [-2.5, 2.5], "diameter": 0.3, "force": [0, 0, -1]}])"});
  both.check();
  CHECK(both.condensed.mesh.condensed.holes < 25);
  CHECK(rib_stress(both.condensed) == near(rib_stress(both.meshed), 0.01));
}

TEST_CASE("two patterns are condensed side by side, and sharp holes are marked") {
  const BothWays both(
      {fmt::format("geometry.outline={}", rectangle(10, 5)), "thickness=0.3", outline_is("clamped"),
       unit_pressure,
       R"(geometry.holes=[{"name": "round", "shape": "circle", "diameter": 0.6, "center": [-3.5, -1],
                                           "pattern": {"kind": "grid", "count": [3, 3], "pitch": [1, 1]}},
                                          {"name": "sharp", "shape": "rectangle", "size": [0.5, 0.4], "center": [1.5, -0.8],
                                           "pattern": {"kind": "grid", "count": [3, 3], "pitch": [0.9, 0.8]}}])"});
  CHECK(both.condensed.mesh.condensed.holes == 18);
  CHECK(both.differences().holes < 0.01);
  CHECK_FALSE(first_case(both.condensed).holes.at(0).value.singular);
  CHECK(first_case(both.condensed).holes.at(1).value.singular);
}

TEST_CASE("a peak at a condensed hole's corner is warned of once, in a harmonic run too") {
  const Names sharp =
      patterned_square("square", R"("shape": "rectangle", "size": [0.5, 0.4])", 3, 0.1) +
      Names{outline_is("simply-supported"), R"(loads=[{"pressure": 1e-4}])", "mesh.condense=true"};
  const std::string harmonic =
      R"(analysis={"type": "harmonic", "damping": 0.3, "frequencies": [0.03, 0.08]})";
  for (const Names& changes : {sharp, sharp + Names{harmonic}}) {
    const Run run = solve(changes);
    const StaticResult& result = first_case(run);
    REQUIRE(run.mesh.condensed.holes == 9);
    CHECK(result.von_mises.singular);
    CHECK(result.holes.at(0).value.singular);
    CHECK(std::ranges::all_of(result.openings, &Peak::singular));
    CHECK(std::ranges::count(run.results.warnings, "singular-peak", &Warning::code) == 1);
    REQUIRE(result.singular_cause);
    const Point at = result.singular_cause->at;
    CHECK(std::abs(at.x - std::round(at.x)) == near(0.25, 1e-9));
    CHECK(std::abs(at.y - std::round(at.y)) == near(0.2, 1e-9));
    for (const Response& one : run.results.response) CHECK(one.largest.von_mises.singular);
  }
}

TEST_CASE("junctions vibrate and buckle as the ordinary mesh does") {
  const Names plate =
      patterned_square("square", round_hole(0.6), 5, 0.1) + Names{outline_is("simply-supported")};
  const BothWays vibrating(plate + Names{modes(5), R"(masses=[{"on": "h", "mass": 2}])"});
  vibrating.check();
  CHECK(*vibrating.condensed.results.mass == near(*vibrating.meshed.results.mass, 1e-3));
  CHECK(vibrating.condensed.results.modes[0].shape.size() == vibrating.condensed.mesh.nodes.size());
  BothWays(plate + Names{R"(analysis={"type": "buckling", "modes": 2})", "mesh.hole_size=0.03",
                         "mesh.size=0.2",
                         R"(loads=[{"on": ["left", "right"], "normal_traction": -1}])"})
      .check();
}

TEST_CASE("junctions give every hole's largest stress in a cycle") {
  const BothWays both(
      patterned_square("triangular", round_hole(0.6), 4, 0.1) +
      Names{outline_is("simply-supported"), R"(loads=[{"pressure": {"expr": "1 + x"}}])",
            R"(probes={"p": [0.5, 0]})",
            R"(analysis={"type": "harmonic", "damping": 0.3, "frequencies": [0.03, 0.08]})"});
  both.check();
  for (std::size_t k = 0; k < 2; ++k) {
    const StaticResult& own = both.condensed.results.response.at(k).largest;
    const StaticResult& truth = both.meshed.results.response.at(k).largest;
    CHECK(own.holes[0].value.value == near(truth.holes[0].value.value, 0.01));
    CHECK(own.deflection.value == near(truth.deflection.value, 0.003));
    CHECK(own.probes[0].value.displacement[bending][0] ==
          near(truth.probes[0].value.displacement[bending][0], 0.003));
  }
}

TEST_CASE("a free pattern that is heated has no stress") {
  const Run run = solve(
      patterned_square("triangular", round_hole(0.7), 4, 0.2) +
      Names{"mesh.condense=true", R"(loads=[{"temperature": {"mean": 1, "difference": 1}}])"});
  CHECK(run.mesh.condensed.holes > 0);
  CHECK(first_case(run).von_mises.value < 1e-5 * 1000);
}

TEST_CASE("a cantilever 300 pitches long balances, and is shown with a cell for each hole") {
  const Run run = solve(
      {R"(geometry.outline={"shape": "rectangle", "corner": [0, 0], "size": [302, 8]})",
       R"(geometry.holes=[{"name": "h", "shape": "circle", "diameter": 0.7, "center": [1.5, 1],
                            "pattern": {"kind": "grid", "count": [300, 7], "pitch": [1, 1]}}])",
       "thickness=0.5", held_at_left, R"(loads=[{"pressure": 1, "plugged": true}])"});
  const StaticResult& result = first_case(run);
  CHECK(run.mesh.condensed.holes > 2000);
  CHECK(result.imbalance < 1e-6);
  CHECK(result.reactions.force[2] == near(302 * 8, 1e-6));
  CHECK(std::abs(result.reactions.moment[1]) == near(302 * 8 * 151, 1e-6));
  CHECK(count_of(run.mesh.nodes) < run.mesh.n_fine_nodes());
  CHECK(result.at_nodes.back().von_mises == result.openings.back().value);
  REQUIRE(run.detail);
  CHECK(std::ranges::max(run.detail->results.load_cases[0].at_nodes, {}, &PointValues::von_mises)
            .von_mises == near(highest_hole(run), 0.01));
}

TEST_CASE("junctions are refused only where they are insisted on") {
  const Names lumped =
      patterned_square("square", round_hole(0.5), 3, 0.1) +
      Names{outline_is("clamped"), R"(analysis={"type": "modal", "modes": 1, "mass": "lumped"})"};
  CHECK(solve(lumped).mesh.condensed.holes == 0);
  check_contains(message_of<InputError>([&] { solve(lumped + Names{"mesh.condense=true"}); }),
                 "a lumped mass");
  check_contains(message_of<InputError>([&] {
                   solve(seven_by_seven(0.5, 1) +
                         Names{outline_is("clamped"), unit_pressure, R"(probes={"p": [0, 0.1]})"});
                 }),
                 "is not on the plate");
}

}  // namespace perfora::testing
