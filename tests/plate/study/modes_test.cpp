#include "io/json/case/read_case.hpp"
#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

constexpr double sheet_thickness = 1e-3;
const std::string thin_sheet = "thickness=1e-3";
const std::string hinged = outline_is("simply-supported");

Names modal(int count) {
  return {thin_sheet, fmt::format(R"(analysis={{"type": "modal", "modes": {}}})", count)};
}
Names buckling(int count = 1) {
  return {thin_sheet, fmt::format(R"(analysis={{"type": "buckling", "modes": {}}})", count)};
}

// Of a unit square, so that the factor is the usual k when `scale` is 1.
std::string squeeze(const char* edges, double scale = 1, int k = 0) {
  return fmt::format(R"(loads.{}={{"on": {}, "normal_traction": {}}})", k, edges,
                     -scale * pi * pi * rigidity(sheet_thickness) / sheet_thickness);
}
constexpr const char* ends = R"(["left", "right"])";

double parameter(const Mode& mode) {
  return 2 * pi * mode.value * std::sqrt(sheet_thickness / rigidity(sheet_thickness));
}

// With every eigen solver; the dense one gets a coarse mesh, and so a wider allowance.
void check_modes(const std::string& name, const Names& changes,
                 const std::vector<double>& expected) {
  const bool is_modal = make_case(changes).analysis == AnalysisType::modal;
  const auto value = [&](const Mode& mode) { return is_modal ? parameter(mode) : mode.value; };
  for (const std::string solver : {"lanczos", "subspace", "subspace-classic", "dense"}) {
    const bool dense = solver == "dense";
    const Run run = solve(changes + Names{"eigensolver=" + solver} +
                          (dense ? Names{"mesh.size=0.1", "mesh.hole_size=0.06"} : Names{}));
    REQUIRE(run.results.modes.size() == expected.size());
    CHECK(run.results.sturm.expected >= count_of(expected));
    for (std::size_t k = 0; k < expected.size(); ++k) {
      CHECK_MESSAGE(std::abs(value(run.results.modes[k]) - expected[k]) <=
                        (dense ? 0.02 : 0.005) * expected[k],
                    name, " by ", solver, ", mode ", k + 1);
    }
  }
  verify(
      name, changes, [&](const Run& run) { return value(run.results.modes.back()); },
      expected.back(), 0.005);
}

}  // namespace

TEST_CASE("frequencies of squares and discs") {
  const double unit = pi * pi;
  check_modes("Simply supported square, mode 6", modal(6) + Names{hinged},
              {2 * unit, 5 * unit, 5 * unit, 8 * unit, 10 * unit, 10 * unit});
  check_modes("Clamped square, mode 6", modal(6) + Names{outline_is("clamped")},
              {35.985, 73.394, 73.394, 108.22, 131.58, 132.20});
  check_modes("Free square, mode 9", modal(9),
              {0, 0, 0, 13.468, 19.596, 24.270, 34.801, 34.801, 61.093});
  check_modes("Cantilevered square, mode 5",
              modal(5) + Names{R"(supports.0={"on": "left", "type": "clamped"})"},
              {3.4710, 8.5063, 21.285, 27.199, 30.955});
  const std::string disc = "geometry.outline=" + circle(1);  // the references are by the radius
  check_modes("Clamped disc, mode 6", modal(6) + Names{disc, outline_is("clamped")},
              {40.863, 85.040, 85.040, 139.51, 139.51, 159.08});
  check_modes("Simply supported disc, mode 6", modal(6) + Names{disc, hinged},
              {19.740, 55.592, 55.592, 102.45, 102.45, 118.88});
}

TEST_CASE("buckling factors of a square") {
  const Names plate = buckling() + Names{hinged, squeeze(ends)};
  check_modes("Buckling, one way", plate, {4});
  check_modes("Buckling, two ways", plate + Names{squeeze("\"outline\"")}, {2});
  check_modes("Buckling, one way, clamped",
              plate + Names{R"(supports.0={"on": "outline", "fix": ["w", "rx", "ry"]})"}, {10.07});
  check_modes("Buckling, central hole d/b = 0.3",
              plate + Names{"geometry.holes.0=" + circle(0.3), "theory=kirchhoff"}, {3.227});
  check_modes(
      "Buckling in shear",
      plate +
          Names{fmt::format(
              R"(loads=[{{"on": "top", "traction": [{0}, 0]}}, {{"on": "bottom", "traction": [-{0}, 0]}},
      {{"on": "right", "traction": [0, {0}]}}, {{"on": "left", "traction": [0, -{0}]}}])",
              pi * pi * rigidity(sheet_thickness) / sheet_thickness)},
      {9.325});
}

TEST_CASE("factor times load does not depend on the load, and tension gives none") {
  const Names plate = buckling(2) + Names{hinged, "mesh.divisions=[10, 10]"};
  for (const std::string solver : {"lanczos", "subspace", "subspace-classic", "dense"}) {
    const auto factors = [&](const Names& loads) {
      return solve(plate + loads + Names{"eigensolver=" + solver}).results.modes;
    };
    for (const double scale : {4e-3, 100.0, 4e3})
      CHECK(factors({squeeze(ends, scale)}).at(0).value * scale == near(4, 1e-3));
    // Ten times the tension across: (m² + 1)² / (m² − 10) is least at m = 5, and reversed loads
    // buckle far sooner.
    CHECK(factors({squeeze(ends), squeeze(R"(["top", "bottom"])", -10, 1)}).at(0).value ==
          near(676.0 / 15, 0.02));
  }
  for (const std::string& load :
       {squeeze(ends, -1), std::string(R"(loads.0={"temperature": {"mean": 1}})")}) {
    const Run run = solve(plate + Names{load});
    CHECK(run.results.modes.empty());
    CHECK(has_warning(run, "no-buckling"));
  }
  check_contains(message_of<NumericalError>([] {
                   solve(buckling() + Names{squeeze(ends), "mesh.size=0.2"});
                 }),
                 "no buckling load");
}

TEST_CASE("a prestress lowers the first frequency by the root of 1 - p") {
  const Names plate =
      modal(1) + Names{hinged, "analysis.prestress=true", "mesh.divisions=[12, 12]"};
  for (const std::string solver : {"lanczos", "subspace", "subspace-classic", "dense"}) {
    for (const double p : {-1.0, 0.5, 0.9}) {
      CHECK(parameter(solve(plate + Names{squeeze(ends, 4 * p), "eigensolver=" + solver})
                          .results.modes.at(0)) == near(2 * pi * pi * std::sqrt(1 - p), 2e-3));
    }
    check_contains(message_of<NumericalError>([&] {
                     solve(plate + Names{squeeze(ends, 4.4), "eigensolver=" + solver});
                   }),
                   "past buckling");
  }
}

TEST_CASE("a free plate in tension tilts freely about the line of the load") {
  const Names plate = {"geometry.holes.0=" + circle(0.3, {0.1, 0.05}), "thickness=0.002", pull,
                       R"(analysis={"type": "modal", "modes": 3, "prestress": true})"};
  const Run loose = solve(plate + Names{"loads.0.normal_traction=1e-3"});
  CHECK(loose.results.modes.at(1).value == 0);
  CHECK(loose.results.modes.at(2).value > 0);
  const Run bedded = solve(plate + Names{"loads.0.normal_traction=1e-3",
                                         R"(supports.0={"on": "plate", "spring": {"w": 2e-8}})"});
  CHECK(2 * pi * bedded.results.modes.at(0).value == near(std::sqrt(2e-8 / 0.002), 0.002));
}

TEST_CASE("repeated modes of a symmetric pattern all come back") {
  const Names plate =
      modal(3) +
      Names{
          outline_is("clamped"), "mesh.hole_size=0.02", "mesh.size=0.05",
          R"(geometry.holes.0={"shape": "circle", "center": [0.25, 0], "diameter": 0.2, "pattern": {"kind": "ring", "count": 4, "center": [0, 0]}})"};
  for (const char* solvers : {"eigensolver=lanczos", "eigensolver=subspace",
                              "eigensolver=subspace-classic", "solver=skyline-ooc:memory=200KB"}) {
    const std::vector<Mode> modes = solve(plate + Names{solvers}).results.modes;
    CHECK(modes.at(2).value == near(modes.at(1).value, 1e-3));
    CHECK(modes.at(1).value > 1.5 * modes.at(0).value);
  }
}

TEST_CASE("a singular mass works, and too many modes says how many there are") {
  const Names plate = Names{hinged, "theory=kirchhoff", "analysis.mass=lumped"};
  const Run run = solve(modal(1) + plate);
  CHECK(parameter(run.results.modes.at(0)) == near(2 * pi * pi, 0.002));
  CHECK(run.results.modes[0].mass_share[2] == near(64 / std::pow(pi, 4), 0.005));
  check_contains(
      message_of<InputError>([&] { solve(modal(10) + plate + Names{"mesh.divisions=[4, 4]"}); }),
      " 9");
}

TEST_CASE("the default mesh gives the buckling factors of a web with large holes") {
  const Path web = project_file("cases/web-buckling.json");
  const Run fine = run_case(read_case(web, {R"(mesh={"size": 6, "hole_size": 1.5})"}));
  const Run run = run_case(read_case(web));
  for (std::size_t k = 0; k < 3; ++k)
    CHECK(run.results.modes.at(k).value == near(fine.results.modes.at(k).value, 0.005));
}

TEST_CASE("a loose piece has three modes of frequency 0, and is named") {
  const Run run = solve(modal(4) + Names{"geometry.holes.0=" + rectangle(0.2, 2), "mesh.size=0.1",
                                         R"(supports.0={"on": "left", "type": "clamped"})"});
  CHECK(std::ranges::count(run.results.modes, 0.0, &Mode::value) == 3);
  CHECK(has_warning(run, "free-motion"));
}

TEST_CASE("a range sizes the mesh as its number of modes would") {
  const auto n_nodes = [](const std::string& wanted) {
    const Case study = make_case({outline_is("symmetry"), "analysis.type=modal",
                                  "analysis.field=membrane", "analysis." + wanted});
    return static_cast<double>(check_case(study).mesh.nodes.size());
  };
  // π f² (1/c₁² + 1/c₂²) modes lie below f on a unit square: 110 here.
  CHECK(n_nodes("range=[0, 100]") == near(n_nodes("modes=110"), 0.05));
}

TEST_CASE("membrane modes, a range, and both fields together") {
  // On rollers, the waves cos(mπx/a) cos(nπy/b) travel at the speed of pressure and, for m, n > 0,
  // of shear.
  const Names rollers = {"geometry.outline=" + rectangle(2, 1),
                         R"(supports.0={"on": "outline", "fix": ["un"]})",
                         "analysis.field=membrane"};
  std::vector<double> exact;
  for (int m = 0; m < 8; ++m) {
    for (int n = m == 0 ? 1 : 0; n < 8; ++n) {
      exact.push_back(std::hypot(m / 4.0, n / 2.0) * std::sqrt(1000 / 0.91));
      if (m * n > 0) exact.push_back(std::hypot(m / 4.0, n / 2.0) * std::sqrt(1000 / 2.6));
    }
  }
  std::ranges::sort(exact);
  verify(
      "Membrane on rollers, mode 10", modal(10) + rollers,
      [](const Run& run) { return run.results.modes.back().value; }, exact[9], 0.005);

  const Run range =
      solve(Names{R"(analysis={"type": "modal", "range": [9, 14]})", "mesh.size=0.05"} + rollers);
  CHECK(range.results.modes.size() ==
        std::ranges::count_if(exact, [](double f) { return f > 9 && f < 14; }));
  const Run both = solve(modal(8) + Names{"analysis.field=both", "mesh.size=0.1"});
  CHECK(std::ranges::count(both.results.modes, 0.0, &Mode::value) == 6);
}

}  // namespace perfora::testing
