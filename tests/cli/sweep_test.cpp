#include <nlohmann/json.hpp>

#include "core/error.hpp"
#include "io/json/sweep_json.hpp"
#include "support/program.hpp"

namespace perfora::testing {
namespace {

// A bar whose stress is force / (10 thickness), exactly.
struct Bar {
  Bar() {
    write_file(folder / "bar.json", R"({
      "geometry": {"outline": {"shape": "rectangle", "corner": [0, 0], "size": [40, 10]}},
      "material": {"E": 1000, "nu": 0}, "thickness": 1, "mesh": {"divisions": [4, 2]},
      "supports": [{"on": "left", "type": "clamped"}],
      "loads": [{"on": "right", "force": [100, 0, 0]}]})");
  }

  Outcome sweep(Names arguments, std::string_view shell_prefix = "") const {
    arguments.insert(arguments.begin(), {"sweep", "bar.json", "-o", "out"});
    return run_program(folder, arguments, shell_prefix);
  }

  Names lines() const {
    const std::string table = read_file(folder / "out/sweep.csv");
    REQUIRE(table.ends_with('\n'));
    const std::vector<std::string_view> parts = split(table, '\n');
    return {parts.begin(), parts.end() - 1};
  }

  ScratchFolder folder;
};

double cell(const std::string& line, std::size_t column) {
  return parse_number(split(line, ',').at(column)).value_or(NAN);
}

std::string counting(int last) {
  std::string list = "1";
  for (int k = 2; k <= last; ++k) list += fmt::format(",{}", k);
  return list;
}

TEST_CASE("no value of a sweep is overwritten") {
  const Bar bar;
  REQUIRE(bar.sweep({"--vary", "loads.0.force.0=10,20", "--vary",
                     R"(loads.0={"on": "right", "force": [5, 0, 0]})"})
              .status == 0);
  CHECK(bar.lines().at(1).substr(2) != bar.lines().at(2).substr(2));
  check_refusal(bar.sweep({"--vary", "solver=cg,band", "--solver", "cholmod"}), 2, "override");
}

TEST_CASE("a list of values may have brackets or not, and words need no quotes") {
  const auto values = [](std::string_view text) {
    Names items;
    for (const SweepValue& value : parse_variation(text).values) items.push_back(value.json);
    return items;
  };
  CHECK(values("a=[1, -2.5]") == Names{"1", "-2.5"});
  CHECK(values("a=1,.5") == Names{"1", "0.5"});
  CHECK(values("a=[1,2],[3,4]") == Names{"[1,2]", "[3,4]"});
  CHECK(values("a=[[1,2]]") == Names{"[1,2]"});
  CHECK(values(R"(a=[steel, 5 mm, "x,\"]"])") == Names{R"("steel")", R"("5 mm")", R"("x,\"]")"});
  for (const char* bad : {"a", "a=", "a=[]", "=1", "a=[1,2", "a=1,,2", "a={1}"})
    check_contains(message_of<InputError>([&] { parse_variation(bad); }), "--vary");
}

TEST_CASE("a grid gives a row a run, and a failed run is a row with its reason") {
  const Bar bar;
  const Outcome outcome =
      bar.sweep({"--vary", "thickness=-1,2,4", "--vary", "loads.0.force.0=[100,-300]", "--json"});
  CHECK(outcome.json()["runs"][3]["results"]["max.von_mises"].get<double>() == near(15, 1e-9));
  check_contains(outcome.err, "run-failed");
  const Names lines = bar.lines();
  REQUIRE(lines.size() == 7);
  CHECK(lines[0].starts_with("thickness,loads.0.force.0,status,max.von_mises,"));
  CHECK(lines[1].starts_with("-1,100,failed,,"));
  check_contains(lines[1], "thickness: ");
  for (std::size_t k = 3; k < 7; ++k)
    CHECK(cell(lines[k], 3) == near(std::abs(cell(lines[k], 1)) / (10 * cell(lines[k], 0)), 1e-9));
  check_contains(read_file(bar.folder / "out/sweep.html"), "max.von_mises against thickness");
}

TEST_CASE("a sweep that cannot start says why, and leaves the last one's table") {
  const Bar bar;
  REQUIRE(bar.sweep({"--vary", "thickness=1,2"}).status == 0);
  const Names before = bar.lines();
  const auto check_refused = [&](const Names& arguments, std::string_view words) {
    const Outcome outcome = bar.sweep(arguments);
    CHECK(outcome.status == 2);
    check_contains(outcome.err, words);
    CHECK(bar.lines() == before);
  };
  check_refused({}, "--vary");
  check_refused({"--vary", "thicknes=1,2"}, "thickness");
  check_refused({"--vary", "thickness=1", "--vary", "thickness=2"}, "twice");
  check_refused({"--vary", "thickness=" + counting(101), "--vary", "material.E=" + counting(100)},
                "10,000");
}

TEST_CASE("a bad path is blamed on the flag that gave it") {
  const Bar bar;
  check_contains(bar.sweep({"--vary", "loads.7.on=a,b"}).err, "--vary loads.7.on=");
  check_contains(bar.sweep({"--vary", "thickness=1,2", "--set", "loads.7.on=a"}).err,
                 "--set loads.7");
}

TEST_CASE("a mechanism is a row, and a sweep of nothing else fails") {
  const Bar bar;
  CHECK(bar.sweep({"--vary", R"(supports=[[], [{"on": "left", "type": "clamped"}]])"}).status == 0);
  CHECK(bar.lines().at(1).starts_with("[],failed"));
  CHECK(bar.sweep({"--vary", "thickness=1,2", "--set", "supports=[]"}).status == 3);
  CHECK(bar.lines().size() == 3);
}

TEST_CASE("varied text stays text") {
  const Bar bar;
  REQUIRE(bar.sweep({"--vary", R"(title=["=1+1", "<u>"])"}).status == 0);
  CHECK(bar.lines().at(1).starts_with("'=1+1,ok"));
  CHECK(read_file(bar.folder / "out/sweep.html").find("<u>") == std::string::npos);
}

TEST_CASE("finished rows survive a kill") {
  const Bar bar;
  write_file(bar.folder / "kill.sh", R"sh("$@" &
    while kill -0 $! && [ "$(cat out/sweep.csv | wc -l)" -lt 4 ]; do sleep 0.01; done
    kill -KILL $!
    wait $!)sh");
  CHECK(bar.sweep({"--vary", "thickness=" + counting(2000), "--set", "mesh.divisions=[40,10]"},
                  "sh kill.sh")
            .status == 137);
  const Names lines = bar.lines();
  REQUIRE(lines.size() >= 4);
  for (std::size_t k = 1; k < lines.size(); ++k)
    CHECK(cell(lines[k], 2) == near(10 / static_cast<double>(k), 1e-6));
}

}  // namespace
}  // namespace perfora::testing
