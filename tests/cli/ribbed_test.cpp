// A ribbed plate through each command: what it writes, and that the ways to one answer agree.
#include <cstring>
#include <nlohmann/json.hpp>
#include <numbers>

#include "support/program.hpp"

namespace perfora::testing {
namespace {

using nlohmann::json;

// A strip on two supports. Its rib bridges the hole at mid-span.
const std::string ribbed_strip = R"({
  "units": "N-mm", "material": "steel", "thickness": 5,
  "geometry": {"outline": {"shape": "rectangle", "corner": [0, 0], "size": [400, 60]},
               "holes": [{"name": "vent", "shape": "circle", "center": [200, 30], "diameter": 20}]},
  "mesh": {"size": 10, "hole_size": 2},
  "lines": [{"name": "middle", "points": [[0, 30], [400, 30]]}],
  "stiffeners": [{"name": "<rib>", "on": "middle", "side": "bottom",
                  "section": {"shape": "flat", "height": 30, "thickness": 4}}],
  "supports": [{"name": "ends", "on": ["left", "right"], "type": "simply-supported"},
               {"name": "pin", "at": [20, 15], "diameter": 20, "fix": ["u", "v", "rz"]}],
  "masses": [{"at": [100, 30], "mass": "1 kg"}],
  "load_cases": {"wind": [{"pressure": 0.01, "plugged": true}], "weight": [{"gravity": [0, 0, -1e4]}]}})";

struct RibbedStrip {
  RibbedStrip() { write_file(folder / "strip.json", ribbed_strip); }

  Outcome outcome(const std::string& command, Names more = {}) const {
    more.insert(more.begin(), {command, "strip.json", "-o", "out"});
    return run_program(folder, more);
  }
  json summary(const std::string& command, Names more = {}) const {
    more.emplace_back("--json");
    return outcome(command, more).json();
  }

  ScratchFolder folder;
};

// An array's text is base64: a count of 8 bytes, and then the numbers.
template <class Number>
std::vector<Number> vtu_array(const std::string& vtu, const std::string& name) {
  const std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const std::size_t tag = vtu.find("Name=\"" + name + '"');
  REQUIRE_MESSAGE(tag != std::string::npos, name);
  std::string bytes;
  unsigned bits = 0;
  unsigned n_bits = 0;
  for (std::size_t k = vtu.find('>', tag); vtu[k] != '<'; ++k) {
    const std::size_t digit = digits.find(vtu[k]);
    if (digit == std::string::npos) continue;
    bits = bits << 6U | digit;
    n_bits += 6;
    if (n_bits < 8) continue;
    n_bits -= 8;
    bytes += static_cast<char>(bits >> n_bits);
  }
  std::vector<Number> numbers((bytes.size() - 8) / sizeof(Number));
  std::memcpy(numbers.data(), bytes.data() + 8, numbers.size() * sizeof(Number));
  return numbers;
}

TEST_CASE("a stiffener is in result.vtu, the tables and the report") {
  const RibbedStrip strip;
  const Outcome outcome = strip.outcome("run");
  const json summary = json::parse(read_file(strip.folder / "out/summary.json"));
  const json& rib = summary["load_cases"]["wind"]["stiffeners"]["<rib>"];
  const std::string vtu = read_file(strip.folder / "out/result.vtu");
  const auto types = vtu_array<unsigned char>(vtu, "types");
  const auto numbers = vtu_array<int>(vtu, "stiffener");
  constexpr unsigned char vtk_line = 3;
  const auto n_beams = std::ranges::count(types, vtk_line);
  CHECK(n_beams >= 40);
  CHECK(types.size() == summary["mesh"]["elements"].get<std::size_t>() + n_beams);
  CHECK(std::ranges::count(numbers, 1) == n_beams);
  for (const std::string part : {"stress", "force", "moment"}) {
    const auto values = vtu_array<double>(vtu, "wind/stiffener_" + part);
    REQUIRE(values.size() == types.size());
    CHECK(values.front() == 0);
    CHECK(std::ranges::max(values, {}, [](double x) { return std::abs(x); }) == rib[part]);
  }
  check_contains(outcome.out, "<rib>: flat 30 x 4 on the bottom face");
  check_contains(outcome.out, "Stiffeners, at their most loaded: wind");
  const std::string page = read_file(strip.folder / "out/report.html");
  for (const char* part : {">R1</text>", ">M1</text>", ">S2</text>", ">middle</text>"})
    check_contains(page, part);
  CHECK(page.find("<rib>") == std::string::npos);
}

TEST_CASE("a coupled mode is pictured in both fields") {
  const RibbedStrip strip;
  strip.summary("run", {"--set", R"(analysis={"type": "modal", "modes": 1})"});
  const std::string page = read_file(strip.folder / "out/report.html");
  check_contains(page, R"({"name":"deflection w")");
  check_contains(page, R"({"name":"in-plane displacement")");
}

TEST_CASE("check lists the supports and the total of each load case") {
  const RibbedStrip strip;
  const json summary = strip.summary("check");
  CHECK(summary["supports"][0]["name"] == "ends");
  CHECK(summary["supports"][0]["length"] == near(120, 1e-12));
  CHECK(summary["supports"][1]["area"] == near(100 * std::numbers::pi, 1e-3));
  const json& wind = summary["load_cases"]["wind"]["applied"];
  CHECK(wind["force"][2] == near(-240, 1e-9));
  CHECK(wind["moment"][1] == near(240 * 200, 1e-9));
  const double mass = 1e-3 + 7.85e-9 * (5 * (400 * 60 - 100 * std::numbers::pi) + 400 * 120);
  CHECK(summary["load_cases"]["weight"]["applied"]["force"][2] == near(-1e4 * mass, 1e-3));
  const std::string text = strip.outcome("check").out;
  for (const char* part : {"length 120 mm", "u = 0, v = 0, rz = 0", "Total loads", "-240"})
    check_contains(text, part);
}

TEST_CASE("check says which rule made the mesh finer than its size") {
  const RibbedStrip strip;
  const auto main_rule = [&](const Names& changes) {
    return strip.summary("check", changes)["size_rules"][0];
  };
  CHECK(main_rule({"--set", "mesh.size=2"})["rule"] == "mesh.size");
  CHECK(main_rule({"--set", "mesh.hole_size=0.2"})["rule"] == "mesh.hole_size");
  // The ribs' ends ask for about as many elements as the hole.
  json by_default;
  const json summary = strip.summary("check", {"--set", "mesh.hole_size=null"});
  for (const json& rule : summary["size_rules"]) {
    if (rule["rule"] == "holes") by_default = rule;
  }
  CHECK(by_default["share"] > 0.25);
  CHECK(by_default["smallest"] == near(20 * std::numbers::pi / 176, 0.2));
  CHECK(main_rule({"--set", "mesh.hole_size=null", "--set",
                   "geometry.holes.0.center=[200, 49.9]"})["rule"] == "ligaments");
}

TEST_CASE("the mesh of a check gives the same answer, or is refused where it has bridges") {
  const RibbedStrip strip;
  const Names on_file = {"--set",      "geometry=null", "--set",
                         "lines=null", "--set",         R"(mesh={"file": "kept.msh"})"};
  const auto keep_mesh = [&](const Names& changes) {
    strip.summary("check", changes);
    write_file(strip.folder / "kept.msh", read_file(strip.folder / "out/mesh.msh"));
  };
  const Names hole_aside = {"--set", "geometry.holes.0.center=[200, 45]"};
  keep_mesh(hole_aside);
  CHECK(strip.summary("run", on_file)["stiffeners"]["<rib>"]["stress"] ==
        near(strip.summary("run", hole_aside)["stiffeners"]["<rib>"]["stress"], 1e-3));
  keep_mesh({});
  const Outcome bridged = strip.outcome("run", on_file);
  CHECK(bridged.status == 2);
  check_contains(bridged.err, "bridge");
}

TEST_CASE("every way to solve a ribbed plate agrees") {
  const RibbedStrip strip;
  const auto deflection = [&](const Names& changes) {
    return strip.summary("run", changes)["max"]["deflection"]["value"].get<double>();
  };
  const double truth = deflection({});
  CHECK(deflection({"--solver", "cg+amg"}) == near(truth, 1e-6));
  CHECK(deflection({"--set", "mesh.elements=triangle"}) == near(truth, 0.01));

  const Names modal = {"--set", R"(analysis={"type": "modal", "modes": 1})", "--export-matrices"};
  const double hertz = strip.summary("run", modal)["frequencies"][0];
  const json pairs = run_program(strip.folder, {"eig", "out/K_coupled.mtx", "out/M_coupled.mtx",
                                                "--modes", "1", "-o", "pairs", "--json"})
                         .json();
  CHECK(pairs["eigenvalues"][0] == near(std::pow(2 * std::numbers::pi * hertz, 2), 1e-6));
  CHECK(strip.summary("run", {modal[0], modal[1], "--set",
                              "analysis.mass=lumped"})["frequencies"][0] == near(hertz, 0.005));
}

}  // namespace
}  // namespace perfora::testing
