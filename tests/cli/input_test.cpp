// The command line's conventions, scripts, and the user's own files.
#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace perfora::testing {
namespace {

const std::string square_script = R"(
  Point(1) = {0, 0, 0, 10}; Point(2) = {40, 0, 0, 10}; Point(3) = {40, 40, 0, 10};
  Point(4) = {0, 40, 0, 10}; Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
  Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
  Physical Curve("wall", 1) = {4}; Physical Surface("sheet", 1) = {1};
)";

struct SmallCases : ScratchFolder {
  SmallCases() {
    const std::string rest = R"("units": "N-mm", "material": "steel", "thickness": 2,
                                "loads": [{"pressure": 0.001}])";
    write_file(*this / "plate.json", "{" + rest + R"(, "mesh": {"size": 20},
      "geometry": {"outline": {"shape": "rectangle", "corner": [0, 0], "size": [200, 100]}},
      "supports": [{"on": "left", "type": "clamped"}]})");
    write_file(*this / "meshed.json", "{" + rest + R"(, "mesh": {"file": "a.geo"},
      "supports": [{"on": "wall", "type": "clamped"}]})");
    write_file(*this / "a.geo", square_script);
  }

  Outcome run_script(const std::string& more) const {
    write_file(*this / "a.geo", square_script + more + '\n');
    return run_program(*this, {"run", "meshed.json", "--allow-scripts", "--json"});
  }
};

}  // namespace

TEST_CASE("-- ends the flags, and a flag is never taken for another's value") {
  const SmallCases folder;
  std::filesystem::copy(folder / "plate.json", folder / "-p.json");
  CHECK(run_program(folder, {"check", "--", "plate.json"}).status == 0);
  CHECK(run_program(folder, {"check", "--output=-x", "--", "-p.json"}).status == 0);
  CHECK(exists(folder / "-x/mesh.msh"));
  for (const Names& words : std::vector<Names>{{"-o", "--json"},
                                               {"--output=", "--quiet"},
                                               {"--set", "--json"},
                                               {"--", "--json"},
                                               {"-o"},
                                               {"--set", "title=caf\xE9"}}) {
    Names command = {"check", "plate.json"};
    command.insert(command.end(), words.begin(), words.end());
    CHECK_MESSAGE(run_program(folder, command).status == 2, list_of(words));
  }
  CHECK(!exists(folder / "--json"));
}

TEST_CASE("a script gives the mesh that Gmsh saves, and cannot disturb the run") {
  const SmallCases folder;
  const auto loud =
      folder.run_script("General.Terminal = 1; General.Verbosity = 5; Printf(\"hi\");").json();
  CHECK(loud["mesh"]["area"] == near(1600, 1e-12));
  CHECK(folder.run_script("Mesh.ScalingFactor = 2;").json()["mesh"]["area"] == near(6400, 1e-12));
  CHECK(folder.run_script("Mesh 2; RefineMesh;").json()["mesh"]["elements"] ==
        4 * loud["mesh"]["elements"].get<int>());
  const auto beside = folder.run_script(  // a surface in no group is not saved
      "Translate {50, 0, 0} { Duplicata{ Surface{1}; } }");
  CHECK(beside.json()["mesh"]["area"] == near(1600, 1e-12));
  for (const auto& [more, message] :
       {std::pair{"Mesh 2; Exit;", "Remove its Exit"}, {"Line(9) = {1, ;", "Gmsh says"}}) {
    const Outcome outcome = folder.run_script(more);
    CHECK(outcome.status == 2);
    check_contains(outcome.err, message);
  }
}

TEST_CASE("one script's options do not reach the next") {
  const SmallCases folder;
  write_file(folder / "fine.geo", square_script + "Mesh.MeshSizeMax = 2;\n");
  REQUIRE(run_program(folder, {"sweep", "meshed.json", "--allow-scripts", "-o", "out", "--vary",
                               "mesh.file=a.geo,fine.geo,a.geo"})
              .status == 0);
  const std::string table = read_file(folder / "out/sweep.csv");
  const std::vector<std::string_view> rows = split(table, '\n');
  const std::vector<std::string_view> headings = split(rows.at(0), ',');
  const std::size_t nodes = std::ranges::find(headings, "mesh.nodes") - headings.begin();
  CHECK(split(rows.at(1), ',').at(nodes) == split(rows.at(3), ',').at(nodes));
  CHECK(split(rows.at(1), ',').at(nodes) != split(rows.at(2), ',').at(nodes));
}

TEST_CASE("a number that a curve and a surface share is refused only where either would do") {
  const SmallCases folder;
  write_file(folder / "a.geo", square_script + "Point(9) = {90, 0, 0}; Physical Point(1) = {9};\n");
  const auto with = [&](const char* change) {
    return run_program(folder,
                       {"run", "meshed.json", "--allow-scripts", "--json", "--set", change});
  };
  const Outcome refused = with("supports.0.on=1");
  CHECK(refused.status == 2);
  check_contains(refused.err, "ambiguous");
  CHECK(with("loads.0.on=1").json()["applied"]["force"][2] == near(-1.6, 1e-12));
  CHECK(with(R"(loads.0={"on": 1, "traction": [1, 0]})").json()["applied"]["force"][0] ==
        near(80, 1e-12));
}

TEST_CASE("the mesh that check writes keeps every group, by its name and its number") {
  const SmallCases folder;
  write_file(folder / "a.geo",
             square_script + "Physical Point(2) = {3}; Physical Curve(3) = {1};\n");
  Names words = {
      "run",    "meshed.json", "--allow-scripts",
      "--json", "--set",       R"(supports=[{"on": 3, "type": "clamped"}, {"on": 2, "fix": "w"}])"};
  const double deflection = run_program(folder, words).json()["max"]["deflection"]["value"];
  REQUIRE(run_program(folder, {"check", "meshed.json", "--allow-scripts", "-o", "out"}).status ==
          0);
  words.insert(words.end(), {"--set", "mesh.file=out/mesh.msh"});
  CHECK(run_program(folder, words).json()["max"]["deflection"]["value"] == near(deflection, 1e-9));
}

TEST_CASE("a point typed just inside a corner holds the corner") {
  const SmallCases folder;
  const auto deflection = [&](double gap) {
    const std::string supports = fmt::format(
        R"(supports=[{{"at": [{0}, {0}], "fix": "w"}}, {{"at": [{1}, {0}], "fix": "w"}},
                     {{"at": [100, {2}], "fix": "w"}}])",
        gap, 200 - gap, 100 - gap);
    const auto summary = run_program(folder, {"run", "plate.json", "--json", "--set", supports,
                                              "--set", "mesh.size=8", "--set", "probes.p=[100, 0]"})
                             .json();
    return summary["probes"]["p"]["w"].get<double>();
  };
  const double on_corners = deflection(0);
  for (const double gap : {0.001, 0.01, 0.015, 0.05})
    CHECK(deflection(gap) == near(on_corners, 0.01));
}

TEST_CASE("compare loses nothing of a run in the same folder") {
  const SmallCases folder;
  const std::string summary = run_program(folder, {"run", "plate.json", "--json"}).out;
  const Outcome compared =
      run_program(folder, {"compare", "plate.json", "--solvers", "multifrontal"});
  check_contains(compared.err, "file-kept");
  CHECK(exists(folder / "output/plate/result.vtu"));
  CHECK(exists(folder / "output/plate/report.kept-1.html"));
  CHECK(read_file(folder / "output/plate/summary.kept-1.json") == summary);
}

}  // namespace perfora::testing
