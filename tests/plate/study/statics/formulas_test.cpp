// Loads and temperatures that vary, against closed forms.
#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

std::string heated_by(std::string_view formula) {
  return fmt::format(R"(loads.0={{"temperature": {{"mean": {{"expr": "{}"}}}}}})", formula);
}

std::string pressed_by(std::string_view formula) {
  return fmt::format(R"(loads.0={{"pressure": {{"expr": "{}"}}}})", formula);
}

const Names hinged_sheet = {outline_is("simply-supported"), "thickness=0.01", "theory=kirchhoff"};

// A unit force over a spot 0.004 wide.
const std::string pressed_spot =
    pressed_by("exp(-((x - 0.003)^2 + (y - 0.007)^2) / 4e-6) / (pi * 4e-6)");

}  // namespace

TEST_CASE("a linear temperature leaves a free plate without stress") {
  const Names plate = {"geometry.holes.0=" + circle(0.3, {0.1, 0}), "mesh.size=0.1"};
  const std::vector<Names> variants = {
      {heated_by("3 + x - 2 * y")},
      {heated_by("3 + x - 2 * y"), "mesh.elements=triangle"},
      {heated_by("x"), R"(geometry.clip={"corner": [-1, 0], "size": [2, 1]})",
       R"(supports.0={"on": "cuts", "type": "symmetry"})"},
      {heated_by("y"), "regions.0=" + circle(0.5), "regions.0.name=pad", "regions.0.thickness=3"}};
  for (const Names& variant : variants)
    CHECK(first_case(solve(plate + variant)).von_mises.value < 1e-9 * 1000);

  const Run buckled =
      solve(plate + hinged_sheet + Names{heated_by("x"), R"(analysis={"type": "buckling"})"});
  CHECK(buckled.results.modes.empty());
}

TEST_CASE("a curved temperature stresses a long strip by its departure from a line") {
  const Run run =
      solve({"geometry.outline=" + rectangle(5, 1), heated_by("10 * y + 1 - 4 * y * y"),
             R"(probes={"bottom": [0, -0.5], "top": [0, 0.5], "inside": [0, -0.427]})"});
  for (const auto& [k, y] : {std::pair{0, -0.5}, {1, 0.5}, {2, -0.427}})
    CHECK(probe(run, k).stress[membrane][0] == near(1000 * (4 * y * y - 1.0 / 3), 0.01));
}

TEST_CASE("a hot spot is compressed by half its free strain") {
  const Run run = solve({heated_by("exp(-((x - 0.01)^2 + y^2) / 1e-4)")});
  CHECK(first_case(run).von_mises.value == near(1000.0 / 2, 0.01));
  CHECK(!has_warning(run, "formula-unresolved"));
}

TEST_CASE("a narrow pressure is found, and the mesh follows it") {
  const Run run = solve(hinged_sheet + Names{pressed_spot, "probes.under=[0.003, 0.007]"});
  CHECK(first_case(run).applied.force[2] == near(-1, 1e-4));
  CHECK(!has_warning(run, "formula-unresolved"));
  // The moments' sum is (1 + ν) times the Green's function of the square, whose conformal radius
  // is 0.5394. Over a Gaussian of width a, the mean of ln r is ln a − γ/2.
  const double sum = 1.3 / (2 * pi) * (std::log(0.5394 / 0.002) + std::numbers::egamma / 2);
  CHECK(probe(run).stress[bending][0] + probe(run).stress[bending][1] == near(-sum, 0.01));
}

TEST_CASE("a load with jumps has its total, on an area and on an edge") {
  const Run patch =
      solve(hinged_sheet + Names{pressed_by("abs(x - 0.11) < 0.013 && abs(y) < 0.021")});
  CHECK(first_case(patch).applied.force[2] == near(-0.026 * 0.042, 0.002));
  const Run strip =
      solve({R"(supports.0={"on": "left", "type": "clamped"})",
             R"(loads.0={"on": "right", "normal_traction": {"expr": "abs(y - 0.11) < 0.003"}})"});
  CHECK(first_case(strip).applied.force[0] == near(0.006, 0.001));
}

TEST_CASE("a formula that the mesh cannot follow is warned of") {
  const Run own_mesh = solve(hinged_sheet + Names{pressed_spot, "mesh.divisions=[20, 20]"});
  CHECK(has_warning(own_mesh, "formula-unresolved"));
  CHECK(first_case(own_mesh).applied.force[2] == near(-1, 1e-3));
  CHECK(has_warning(solve({heated_by("x > 0"), "mesh.divisions=[20, 20]"}), "formula-unresolved"));
  CHECK(!has_warning(
      solve(hinged_sheet + Names{pressed_by("cos(pi * x)"), "mesh.divisions=[20, 20]"}),
      "formula-unresolved"));
}

}  // namespace perfora::testing
