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

json seen_in_chromium(const ScratchFolder& folder) {
  write_file(folder / "read.html",
             fmt::format("{}<script>{}</script>", read_file(folder / "out/report.html"),
                         read_file(project_file("tests/cli/report_reader.js"))));
  const std::string command = fmt::format(
      "cd '{}' && timeout 120 chromium --headless --no-sandbox --disable-gpu "
      "--user-data-dir=profile "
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
  if (std::system("command -v chromium >/dev/null") != 0) {
    MESSAGE("skipped: chromium is not installed. Run scripts/setup chromium.");
    return;
  }
  const ScratchFolder folder;
  write_file(folder / "strip.json", reported_strip);
  run_program(folder, {"run", "strip.json", "-o", "out", "--json"}).json();
  const json seen = seen_in_chromium(folder);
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
  for (const char* step : {"zoomed", "wheeled", "dragged"}) {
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

TEST_CASE("every kind of run writes its page") {
  const std::vector<std::pair<Names, std::string>> runs = {
      {{"lug"}, "The worst hole, eye"},
      {{"bracket-mesh"}, "Supports and loads"},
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
