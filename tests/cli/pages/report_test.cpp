// report.html, as the program writes it and as headless Chromium shows it.
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace perfora::testing {
namespace {

using nlohmann::json;

const std::string hostile = "</title></option></text></pre></script><u>'&amp;<!--";

// In "bend" sxx = 2 y, and in "pull" u = x/100, exactly.
const std::string reported_strip = fmt::format(R"({{
  "title": "{0}", // {0}
  "geometry": {{"outline": {{"shape": "rectangle", "corner": [0, 10], "size": [200, 120]}}}},
  "material": {{"E": 1000, "nu": 0}}, "thickness": 1, "mesh": {{"divisions": [20, 12]}},
  "supports": [{{"name": "{0}", "on": "left", "fix": ["u"]}}, {{"at": [0, 10], "fix": ["v"]}}],
  "load_cases": {{"pull": [{{"on": "right", "traction": [10, 0]}}],
                  "bend {0}": [{{"on": "right", "traction": [{{"expr": "2*y"}}, 0]}}]}},
  "probes": {{"{0}": [50, 50]}}}})",
                                               hostile);

bool has_chromium() {
  const bool found = std::system("command -v chromium >/dev/null") == 0;
  if (!found) MESSAGE("skipped: chromium is not installed. Run scripts/setup chromium.");
  return found;
}

std::string script(const char* name) {
  return fmt::format("<script>{}</script>", read_file(project_file("tests/cli/pages") / name));
}

// What the page's script leaves in #seen.
json seen_in_chromium(const ScratchFolder& folder, const std::string& page) {
  write_file(folder / "read.html", page);
  const std::string command = fmt::format(
      "cd '{}' && timeout 120 chromium --headless --no-sandbox --disable-gpu "
      "--user-data-dir=profile --allow-file-access-from-files --virtual-time-budget=60000 "
      "--disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' "
      "--window-size=1000,1000 --dump-dom read.html >dom 2>log",
      folder.path().string());
  REQUIRE_MESSAGE(std::system(command.c_str()) == 0, read_file(folder / "log"));
  const std::string dom = read_file(folder / "dom");
  const std::string_view opening = "<p id=\"seen\">%7B";
  REQUIRE_MESSAGE(dom.find(opening) != dom.npos, "the page's scripts did not finish");
  std::string text = "{";
  for (std::size_t k = dom.find(opening) + opening.size(); dom.at(k) != '<'; ++k) {
    text +=
        dom[k] == '%' ? static_cast<char>(std::stoi(dom.substr(k + 1, 2), nullptr, 16)) : dom[k];
    if (dom[k] == '%') k += 2;
  }
  return json::parse(text);
}

// A reading is the value, x and y. A pixel on the screen is about 0.2 long.
void check_place(const json& reading, double x, double y) {
  REQUIRE(reading.size() == 3);
  CHECK(std::hypot(reading[1].get<double>() - x, reading[2].get<double>() - y) < 0.5);
}

TEST_CASE("in a browser the page reads true values, switches, zooms, and keeps text as text") {
  if (!has_chromium()) return;
  const ScratchFolder folder;
  write_file(folder / "strip.json", reported_strip);
  run_program(folder, {"run", "strip.json", "-o", "out", "--json"}).json();
  const json seen =
      seen_in_chromium(folder, read_file(folder / "out/report.html") + script("report_reader.js"));
  INFO(seen.dump());

  // The canvas is 1800 by 1096, of which the plate takes 1760 by 1056.
  const double right = 450 / 8.8;
  const double up = 274 / 8.8;
  check_place(seen["first"], 100 + right, 70 + up);
  CHECK(seen["first"][0].get<double>() == near(2 * (70 + up), 0.01));
  CHECK(seen["off"].empty());
  CHECK(seen["colours"] == json{0xab1a2a, 0x92da8a, 0x33449c});  // the top, sixth and lowest bands
  CHECK(seen["still"] == seen["colours"]);

  CHECK(seen["legend"] == "u\n0\n0.3333\n0.6667\n1\n1.333\n1.667\n2");
  CHECK(seen["switched"][0].get<double>() == near((100 + right) / 100, 0.005));
  for (const char* step : {"zoomed", "wheeled", "dragged", "pinched"}) {
    check_place(seen[step], 100 + right / 2, 70 + up / 2);
    CHECK(seen[step][0].get<double>() == near((100 + right / 2) / 100, 0.005));
  }
  CHECK(seen["whole"] == seen["switched"]);

  CHECK(seen["title"] == hostile);
  CHECK(seen["states"] == json{"bend " + hostile, "pull"});
  CHECK(seen["case"] == reported_strip);
  CHECK(seen["intruders"] == 0);
  CHECK(seen["requests"] == 0);
}

const std::string mixed_panel = R"json({
  "units": "N-mm", "material": {"preset": "steel", "allowable": "235 MPa"}, "thickness": 8,
  "notes": {"project": "Test rig", "author": "A. Writer"}, "mesh": {"size": 30, "hole_size": 6},
  "geometry": {"outline": {"shape": "rectangle", "corner": [0, 0], "size": [600, 200]},
    "holes": [{"name": "A", "shape": "circle", "center": [100, 100], "diameter": 60},
              {"name": "C", "shape": "circle", "center": [500, 100], "diameter": 50}]},
  "supports": [{"on": "left", "type": "symmetry"}, {"on": "bottom", "fix": ["v"]},
               {"on": "right", "spring": {"w": 40}}],
  "load_cases": {"pinA": [{"on": "A", "force": ["60 kN", 0, 0], "distribution": "bearing"}],
                 "pinC": [{"on": "C", "force": ["20 kN", 0, 0], "distribution": "bearing"}],
                 "water": [{"pressure": {"expr": "1e-4*y"}}], "heat": [{"temperature": {"mean": 40}}]},
  "combinations": {"ULS": {"pinA": 1.5, "water": 1.35}},
  "probes": {"midspan": [300, 150], "gauge 2": [200, 100]}})json";

TEST_CASE("every kind of page fits a desktop, a phone and paper, and follows the load case") {
  if (!has_chromium()) return;
  const ScratchFolder folder;
  write_file(folder / "panel.json", mixed_panel);
  write_file(folder / "away.html", "<p>Another page</p>");
  for (const Names& command : std::vector<Names>{
           {"run", "panel.json"},
           {"sweep", "panel.json", "--vary", "thickness=8,9", "--vary", "material.nu=0.3,0.301"},
           {"compare", project_file("cases/yoshida-1.json"), "--solvers",
            "multifrontal cg+diagonal cg+ic"},
           {"reproduce", "ito"}}) {
    Names arguments = command;
    arguments.insert(arguments.end(), {"-o", command[0]});
    const Outcome outcome = run_program(folder, arguments);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  }
  const json seen = seen_in_chromium(
      folder,
      R"(<body data-pages="run/report.html sweep/sweep.html compare/report.html reproduce/reproduce.html">)" +
          script("page_inspector.js"));
  INFO(seen.dump());
  CHECK(seen["faults"].empty());
  CHECK(seen["pictureEnd"] < 800);
  CHECK(seen["pictureEndOnPhone"] < 800);
  CHECK(seen["first"] == json{"ULS", "ULS", "The worst hole, A, in ULS.", "Peaks: ULS"});
  CHECK(seen["chosen"] == json{"pinC", "pinC", "The worst hole, C, in pinC.", "Peaks: pinC"});
  CHECK(seen["back"] == seen["chosen"]);
}

// The holes are so far apart that their collars leave most of the plate bare.
const std::string sparse_pattern = R"({
  "units": "N-mm", "material": "steel", "thickness": 3, "mesh": {"condense": true},
  "geometry": {"outline": {"shape": "rectangle", "center": [0, 0], "size": [130, 130]},
    "holes": [{"shape": "circle", "center": [-45, -45], "diameter": 2.5,
               "pattern": {"kind": "grid", "count": [10, 10], "pitch": [10, 10]}}]},
  "supports": [{"on": "outline", "type": "simply-supported"}], "loads": [{"pressure": 0.1}]})";

TEST_CASE("no value read from a picture is more than 2% from the files") {
  if (!has_chromium()) return;
  const ScratchFolder folder;
  write_file(folder / "sparse.json", sparse_pattern);
  Names arguments = {"run", "-o", "out", "--json"};
  Names kinds = {"first stress", "close stress", "close displacement", "whole stress",
                 "whole displacement"};
  SUBCASE("on a coarse mesh") { arguments.push_back(project_file("cases/bracket-mesh.json")); }
  SUBCASE("on a thinned mesh") {
    arguments.emplace_back("sparse.json");
    kinds.emplace_back("whole peak");
  }
  SUBCASE("with one cell for each hole, and detail.vtu") {
    arguments.insert(arguments.end(), {"sparse.json", "--max-nodes", "50000"});
    kinds.emplace_back("whole peak");
  }
  run_program(folder, arguments).json();
  const json seen =
      seen_in_chromium(folder, read_file(folder / "out/report.html") + script("picture_meter.js"));
  INFO(seen.dump());
  for (const std::string& kind : kinds) CHECK(seen.at(kind).at("count") >= 10);
  for (const json& readings : seen) CHECK(readings["worst"] < 0.02);
}

TEST_CASE("a warning rounds a place as the tables do") {
  const ScratchFolder folder;
  const Outcome outcome = run_program(
      folder,
      {"run", project_file("cases/strip-with-hole.json"), "-o", "out", "--set",
       R"(geometry.holes=[{"shape": "rectangle", "center": [0.0123, 0], "size": [20, 20.001]}])"});
  check_contains(outcome.err, "singular-peak");
  // The corners are at x = −9.9877 or 10.0123, and y = ±10.0005.
  std::string message = outcome.err;
  std::erase(message, '-');
  check_contains(message, "near (10, 10)");
}

TEST_CASE("the report states the whole model, and just the loads that were used") {
  const ScratchFolder folder;
  write_file(folder / "panel.json", mixed_panel);
  const auto page_of = [&](const std::string& change) {
    run_program(folder, {"run", "panel.json", "-o", "out", "--json", "--set", change}).json();
    const std::string page = read_file(folder / "out/report.html");
    return page.substr(0, page.find("<h2>The case</h2>"));
  };
  const std::string page = page_of("thickness=4");
  for (const char* words :
       {"The plate fails", "Test rig", "circle; center (100, 100); diameter 60", ">steel<",
        "spring of 40 N/mm per mm in w", "[1e-4*y] MPa", "rise 40 K", "1.5 × pinA + 1.35 × water"})
    CHECK_MESSAGE(page.find(words) != std::string::npos, words);
  const std::string buckling =
      page_of(R"(analysis={"type": "buckling", "modes": 1, "load_case": "pinC"})");
  CHECK(buckling.find(escape_markup("under the loads of \"pinC\"")) != std::string::npos);
  CHECK(buckling.find("(20000, 0, 0) N") != std::string::npos);
  CHECK(buckling.find("1.5 × pinA") == std::string::npos);
  CHECK(buckling.find("(60000, 0, 0) N") == std::string::npos);
}

TEST_CASE("every kind of run writes its page") {
  const std::vector<std::pair<Names, std::string>> runs = {
      {{"lug"}, "The worst hole, eye"},
      {{"bracket-mesh"}, "Supports and loads"},
      {{"bracket-mesh"}, "von Mises on holes.1 (eye)"},
      {{"unit-cell"}, "Effective constants"},
      {{"web-buckling"}, "Mode 3: factor"},
      {{"web-buckling", "--set", R"(loads=[{"on": "outline", "normal_traction": 1}])"},
       "Warning (no-buckling)"},
      {{"web-buckling", "--set", R"(analysis={"type": "modal", "modes": 2})"}, "Frequency 2"}};
  for (const auto& run : runs) {
    Names arguments = run.first;
    const std::string& words = run.second;
    const ScratchFolder folder;
    arguments[0] = project_file("cases") / (arguments[0] + ".json");
    arguments.insert(arguments.begin(), {"run", "-o", "out", "--json"});
    CHECK(run_program(folder, arguments).json()["timings"]["report"] > 0);
    CHECK_MESSAGE(read_file(folder / "out/report.html").find(words) != std::string::npos, words);
  }
}

}  // namespace
}  // namespace perfora::testing
