#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

const Names steel_square = {"units=N-mm",
                            "geometry.outline=" + rectangle(1000, 1000),
                            "material=steel",
                            "thickness=5",
                            "theory=kirchhoff",
                            outline_is("simply-supported"),
                            R"(analysis={"type": "modal", "modes": 2})"};

}  // namespace

TEST_CASE("a square with 10 kg at its centre has the frequencies of Navier's series") {
  for (const std::string mass : {"consistent", "lumped"}) {
    const Run run = solve(steel_square + Names{R"(masses=[{"at": [0, 0], "mass": "10 kg"}])",
                                               "analysis.mass=" + mass});
    CHECK(run.results.modes.at(0).value == near(17.010, 0.002));
    CHECK(run.results.modes.at(1).value == near(61.464, 0.002));
    CHECK(*run.results.mass == near(0.04925, 1e-12));
  }
}

TEST_CASE("three times its own mass, spread over a plate, halves its frequencies") {
  const Names coarse = steel_square + Names{"mesh.size=100"};
  const double bare = solve(coarse).results.modes.at(0).value;
  for (const std::string amount : {R"("mass": "117.75 kg")", R"("per_area": "117.75 kg/m^2")"}) {
    const Run run = solve(coarse + Names{R"(masses=[{"on": "plate", )" + amount + "}]"});
    CHECK(run.results.modes.at(0).value == near(bare / 2, 1e-7));
  }
}

TEST_CASE("a mass needs a place on the metal") {
  const auto complaint = [](const std::string& mass) {
    return message_of<InputError>([&] { solve(steel_square + Names{"masses.0=" + mass}); });
  };
  check_contains(complaint(R"({"at": [900, 0], "mass": 1})"), "masses.0.at: the point");
  check_contains(complaint(R"({"on": ["plate", "left"], "mass": 1})"), "an item of its own");
  check_contains(complaint(R"({"on": "left", "per_area": 1})"), "masses.0.on");
}

}  // namespace perfora::testing
