#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace perfora::testing {
namespace {

using nlohmann::json;

// A quarter of a simply supported disc of radius 200, in Kirchhoff's theory.
struct PressedDisc {
  PressedDisc() {
    write_file(folder / "disc.json", R"({
      "units": "N-mm", "material": "steel", "thickness": 10, "theory": "kirchhoff",
      "geometry": {"outline": {"shape": "circle", "center": [0, 0], "diameter": 400},
                   "clip": {"corner": [0, 0], "size": [200, 200]}},
      "supports": [{"on": "outline", "type": "simply-supported"}, {"on": "cuts", "type": "symmetry"}],
      "load_cases": {"service": [{"pressure": 0.2}]}, "combinations": {"burst": {"service": 4}},
      "design": ["service"], "limits": {"von_mises": 150}})");
  }

  Outcome run(const std::string& command, Names arguments) const {
    arguments.insert(arguments.begin(), {command, "disc.json", "-o", "out"});
    return run_program(folder, arguments);
  }

  static double stress(double t) { return 3 * 3.3 * 0.2 * 200 * 200 / (8 * t * t); }
  static double deflection(double t) {
    return 5.3 / 1.3 * 0.2 * std::pow(200, 4) / 64 * 12 * 0.91 / (210'000 * t * t * t);
  }

  ScratchFolder folder;
};

}  // namespace

TEST_CASE("each limit gets a verdict, in the design's worst load case") {
  const PressedDisc disc;
  const json passing = disc.run("run", {"--json", "--strict"}).json();
  const json check = passing["checks"].at(0);
  CHECK(check["name"] == "von_mises");
  CHECK(check["ratio"].get<double>() == near(PressedDisc::stress(10) / 150, 0.005));
  CHECK(check["passed"] == true);
  CHECK(check["load_case"] == "service");
  CHECK(passing["max"]["von_mises"]["value"] == check["value"]);
  CHECK(passing["max"]["principal"]["value"].get<double>() == near(PressedDisc::stress(10), 0.005));

  const Outcome failing = disc.run("run", {"--set", "design=null"});
  CHECK(failing.status == 0);
  check_contains(failing.out, "Verdict: fails");
  check_contains(failing.err, "warning (limit-exceeded): in \"burst\"");
  check_contains(read_file(disc.folder / "out/report.html"), "fails");
  CHECK(disc.run("run", {"--set", "design=null", "--strict"}).status == 5);

  const Outcome pointed =
      disc.run("run", {"--set", R"(load_cases.service=[{"at": [50, 50], "force": [0, 0, 100]}])"});
  check_contains(pointed.out, "passes, but is singular");
  check_contains(pointed.err, "the check of the von Mises stress passes on this mesh");
  check_refusal(disc.run("run", {"--set", "limits.frequency=10"}), 2, "cannot check this");
  check_refusal(disc.run("run", {"--set", "limits.membrane=10"}), 2, "has neither");
}

TEST_CASE("the first picture marks the stress that governs, where that is not the peak") {
  const PressedDisc disc;
  const auto report_with = [&](const Names& arguments) {
    REQUIRE(disc.run("run", arguments).status == 0);
    return read_file(disc.folder / "out/report.html");
  };
  CHECK(report_with({}).find("data-label=") == std::string::npos);
  check_contains(report_with({"--set", R"(regions=[{"name": "insert", "shape": "circle",
    "center": [100, 100], "diameter": 50, "material": {"preset": "steel", "allowable": 20}}])"}),
                 "data-label=\"governs: ");
}

TEST_CASE("size finds a disc's thickness, whichever check governs") {
  const PressedDisc disc;
  const json by_stress = disc.run("size", {"--vary", "thickness=2..40", "--json"}).json();
  CHECK(by_stress["sized"]["value"].get<double>() ==
        near(std::sqrt(PressedDisc::stress(1) / 150), 0.002));
  CHECK(by_stress["sized"]["governs"] == "von_mises");
  CHECK(by_stress["sized"]["runs"] <= 8);
  CHECK(by_stress["checks"][0]["ratio"].get<double>() == near(0.999, 0.0011));

  const json by_deflection =
      disc.run("size", {"--vary", "thickness=2..40", "--set", "limits.deflection=0.5", "--json"})
          .json();
  CHECK(by_deflection["sized"]["value"].get<double>() ==
        near(std::cbrt(PressedDisc::deflection(1) / 0.5), 0.002));
  CHECK(by_deflection["sized"]["governs"] == "deflection");
  CHECK(by_deflection["sized"]["runs"] <= 8);

  CHECK(disc.run("size", {"--vary", "thickness=2..40", "--step", "0.5", "--json"})
            .json()["sized"]["value"] == 8.5);
  const json most =
      disc.run("size", {"--vary", "load_cases.service.0.pressure=0..1", "--json"}).json();
  CHECK(most["sized"]["value"].get<double>() == near(0.2 * 150 / PressedDisc::stress(10), 0.004));
  check_refusal(disc.run("size", {"--vary", "thickness=20..40"}), 3, "both ends");
  check_refusal(disc.run("size", {"--vary", "thickness=2..4"}), 3, "neither end");
  check_refusal(disc.run("size", {"--vary", "thickness=2..40", "--set", "limits=null"}), 2,
                "nothing says");
  check_refusal(disc.run("size", {"--vary", "thickness=2,4"}), 2, "LOW..HIGH");
}

TEST_CASE("size works in large deflection and in vibration, and reports a resonance") {
  const PressedDisc disc;
  const Names coarse = {"--set", "mesh.size=25", "--json"};
  const auto size = [&](Names arguments) {
    arguments.insert(arguments.end(), coarse.begin(), coarse.end());
    return disc.run("size", arguments);
  };
  // Linear theory asks for 5.1, and the plate stretches.
  const json panel = size({"--vary", "thickness=1..10", "--set", "analysis.large_deflection=true",
                           "--set", "combinations=null", "--set", R"(limits={"deflection": 8})"})
                         .json();
  CHECK(panel["sized"]["value"] < 0.9 * std::cbrt(PressedDisc::deflection(1) / 8));
  CHECK(panel["max"]["deflection"]["value"].get<double>() == near(7.99, 0.0013));
  CHECK(panel["sized"]["runs"] <= 8);

  // Leissa's 4.935 for the lowest mode.
  const double hertz_a_millimetre =
      4.935 / (2 * 3.14159265 * 200 * 200) * std::sqrt(210'000 / (12 * 0.91 * 7.85e-9));
  const json stiff = size({"--vary", "thickness=1..10", "--set", "analysis.type=modal", "--set",
                           "design=null", "--set", R"(limits={"frequency": 100})"})
                         .json();
  CHECK(stiff["sized"]["value"].get<double>() == near(100 / hertz_a_millimetre, 0.005));

  const Outcome resonant = size(
      {"--vary", "thickness=2..5.3", "--set", "design=null", "--set", "limits.von_mises=5000",
       "--set",
       R"(analysis={"type": "harmonic", "frequencies": [100], "damping": 0.01, "load_case": "service"})"});
  check_refusal(resonant, 3, "not monotonic");
}

TEST_CASE("a sweep takes a range, and shows the checks") {
  const PressedDisc disc;
  const Outcome swept =
      disc.run("sweep", {"--vary", "thickness=7.9..8.3", "--step", "0.2", "--strict"});
  CHECK(swept.status == 5);
  check_contains(swept.out, "passes");
  const std::string table = read_file(disc.folder / "out/sweep.csv");
  const std::vector<std::string_view> lines = split(trim(table), '\n');
  REQUIRE(lines.size() == 4);
  CHECK(lines[0].ends_with(",checks.von_mises.ratio,checks.passed"));
  CHECK((lines[1].starts_with("7.9,") && lines[1].ends_with(",0")));
  CHECK((lines[3].starts_with("8.3,") && lines[3].ends_with(",1")));
  check_contains(read_file(disc.folder / "out/sweep.html"), "passes below the dashed line");
  check_refusal(disc.run("sweep", {"--vary", "thickness=7..9"}), 2, "--step");
  CHECK(disc.run("sweep", {"--vary", "title=a..b"}).status == 0);
}

}  // namespace perfora::testing
