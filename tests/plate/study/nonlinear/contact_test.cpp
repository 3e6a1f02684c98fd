#include "plate/study/steel.hpp"

namespace perfora::testing {
namespace {

const Names loose_square =
    steel_plate(1000, 1000, 5) +
    Names{"theory=kirchhoff",
          R"(supports.0={"on": "outline", "type": "simply-supported", "lift_off": true})",
          R"(loads.0={"pressure": 0.001})", R"(probes={"centre": [500, 500], "corner": [0, 0]})"};

const Names pinned_lug =
    steel_plate(120, 40, 5) +
    Names{
        R"(geometry.holes.0={"name": "eye", "shape": "circle", "center": [20, 20], "diameter": 20})",
        R"(supports.0={"on": "eye", "type": "pin"})",
        R"(loads.0={"on": "right", "force": [10000, 0]})",
        R"(probes={"end": [120, 20], "crown": [10, 20]})"};

const ContactState& contact(const Run& run) { return first_case(run).contacts.at(0).value; }

}  // namespace

TEST_CASE("a loose square lifts at its corners") {
  const Run run = solve(loose_square);
  check_against("Loose square: deflection", w_at(run), -1.823, 0.01);
  check_against("The same: lift of a corner", w_at(run, 1), 0.3147, 0.01);
  CHECK(contact(run).lift == near(w_at(run, 1), 1e-3));
  CHECK(std::abs(contact(run).share() - 0.48) < 0.05);  // an element at each end
}

TEST_CASE("a strip lifts off its bed") {
  const Run run = solve(
      steel_plate(1000, 50, 10) +
      Names{
          "theory=kirchhoff", R"(material={"E": 210000, "nu": 0})",
          "lines.0=" + line_between("middle", {500, 0}, {500, 50}),
          R"(regions.0={"name": "bed", "shape": "rectangle", "corner": [0, 0], "size": [1000, 50]})",
          R"(supports.0={"on": "bed", "spring": {"w": 1}, "lift_off": true})",
          R"(loads.0={"on": "middle", "force": [0, 0, -1000]})",
          R"(probes={"middle": [500, 25], "end": [0, 25]})"});
  check_against("Strip on a bed that only pushes: deflection", w_at(run), -0.11920, 0.01);
  check_against("The same: lift of an end", w_at(run, 1), 0.3701, 0.01);
  CHECK(contact(run).share() == near(0.2874, 0.03));
}

TEST_CASE("a lug bears on half of its pin") {
  const Run run = solve(pinned_lug);
  check_against("Lug on a pin: von Mises stress", hole_peak(run), 249.2, 0.01);
  check_against("The same: pressure at the crown", -probe(run, 1).stress[membrane][0], 77.2, 0.01);
  check_against("The same: displacement", probe(run).displacement[membrane][0], 0.03975, 0.01);
  CHECK(contact(run).share() == near(89.0 / 180, 0.02));
}

TEST_CASE("a plate that would tip or lift away is refused") {
  const auto refusal = [](const Names& changes) {
    return message_of<NumericalError>(
        [&] { solve(loose_square + Names{"mesh.size=100"} + changes); });
  };
  check_contains(refusal({"loads.0.pressure=-0.001"}), "lift away");
  check_contains(refusal({R"(loads.1={"at": [500, 500], "moment": [6e5, 0, 0]})"}), "tip");
  check_contains(message_of<InputError>([] { solve(loose_square + Names{modes(1)}); }), "no modes");
}

TEST_CASE("each load case finds its own contact") {
  const Names cover =
      loose_square +
      Names{"mesh.size=50", R"(supports.1={"at": [500, 500], "spring": {"w": 100}})"};
  const Run run = solve(
      cover + Names{"loads=null",
                    R"(load_cases={"down": [{"pressure": 0.001}], "up": [{"pressure": -1e-5}]})"});
  CHECK(deflection(run) == near(deflection(solve(cover)), 1e-9));
  const StaticResult& lifted = run.results.load_cases.at(1);
  CHECK(lifted.supports.at(1).value.force[2] == near(-10, 1e-6));
  CHECK(lifted.contacts.at(0).value.share() == 0);
}

TEST_CASE("a plate that rests with no force on its supports is not pressed through them") {
  const Run run =
      solve(loose_square + Names{"mesh.size=50", R"(loads.0={"temperature": {"difference": 10}})"});
  for (const Index node : contact(run).open_nodes)
    CHECK(first_case(run).at_nodes[node].displacement[bending][0] > -1e-3);
  CHECK(first_case(run).von_mises.value < 1e-3);
  // A sphere of the curvature α ΔT / t.
  CHECK(w_at(run) - w_at(run, 1) == near(12e-6 * 10 / 5 * 5e5 / 2, 1e-4));
}

TEST_CASE("contact works with large deflection") {
  const Names cover = loose_square + Names{"mesh.size=50", "analysis.large_deflection=true"};
  CHECK(w_at(solve(cover + Names{"loads.0.pressure=1e-5"})) == near(-0.01823, 0.01));
  const Run run = solve(cover + Names{"loads.0.pressure=0.02"});
  CHECK(-w_at(run) < 0.8 * 20 * 1.823);
  CHECK(first_case(run).reactions.force[2] == near(2e4, 1e-6));
  for (const Index node : contact(run).open_nodes)
    CHECK(first_case(run).at_nodes[node].displacement[bending][0] > -1e-6);

  const Run pinned =
      solve(pinned_lug + Names{"analysis.large_deflection=true",
                               R"(supports.1={"on": ["left", "right"], "fix": ["w"]})"});
  CHECK(hole_peak(pinned) == near(249.2, 0.01));
}

}  // namespace perfora::testing
