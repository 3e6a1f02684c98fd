// The public names that no test of the mechanics meets, and the manual's hold on them.
#include <nlohmann/json.hpp>
#include <numbers>

#include "support/program.hpp"

namespace perfora::testing {
namespace {

const std::string stored_static = project_file("tests/cli/version-1/static.json");
const std::string stored_modal = project_file("tests/cli/version-1/modal.json");

std::string whole_manual() {
  std::string text;
  for (const Path& page : std::filesystem::directory_iterator(project_file("docs"))) {
    if (page.extension() == ".md") text += read_file(page);
  }
  return text;
}

void check_arrays(const Path& file, const Names& arrays) {
  const std::string vtu = read_file(file);
  for (const std::string& name : arrays)
    CHECK_MESSAGE(vtu.find("Name=\"" + name + '"') != std::string::npos, name);
}

TEST_CASE("the manual names every flag that --help shows") {
  const ScratchFolder folder;
  const std::string manual = whole_manual();
  CHECK(run_program(folder, {"--version"}).out == "Perfora " PERFORA_VERSION "\n");
  const std::string commands = run_program(folder, {"--help"}).out;
  for (const std::string command :
       {"run", "check", "new", "sweep", "solve", "eig", "compare", "reproduce", "list"}) {
    check_contains(commands, "  " + command + ' ');
    const Outcome help = run_program(folder, {command, "--help"});
    CHECK(help.status == 0);
    check_contains(help.out, "--version");
    for (std::size_t k = 0; (k = help.out.find("--", k)) != std::string::npos; k += 2) {
      const std::string flag =
          help.out.substr(k, help.out.find_first_not_of("-abcdefghijklmnopqrstuvwxyz", k) - k);
      CHECK_MESSAGE(manual.find(flag) != std::string::npos, command, " ", flag);
    }
  }
}

TEST_CASE("the manual names every solver and option that list shows") {
  const std::string manual = whole_manual();
  const auto listed = run_program(ScratchFolder(), {"list", "--json"}).json();
  for (const char* section : {"direct_solvers", "iterative_solvers", "orderings", "eigensolvers"}) {
    for (const auto& item : listed.at(section)) {
      Names names = {item["name"]};
      for (const auto& option : item["options"].items()) names.push_back(option.key());
      for (const std::string& name : names)
        CHECK_MESSAGE(manual.find('`' + name) != std::string::npos, name);
    }
  }
}

TEST_CASE("modes and load cases have their arrays, and bending its matrices") {
  const ScratchFolder folder;
  run_program(folder, {"run", stored_modal, "--output", "out", "--export-matrices", "--json"})
      .json();
  check_arrays(folder / "out/result.vtu", {"mode_1", "mode_2", "mode_3", "mode_4"});
  for (const char* matrix : {"K_bending.mtx", "M_bending.mtx", "Kg_bending.mtx"})
    CHECK_MESSAGE(exists(folder / "out" / matrix), matrix);

  run_program(folder, {"run", stored_static, "--output", "out", "--export-matrices", "--json",
                       "--solver", "cg+amg"})
      .json();
  check_arrays(folder / "out/result.vtu", {"dead/displacement", "live/moment", "design/von_mises"});
  CHECK(exists(folder / "out/f_bending.mtx"));
  for (const char* table : {"holes.csv", "ligaments.csv", "residuals.csv"})
    CHECK_MESSAGE(read_file(folder / "out" / table).starts_with("load_case,"), table);
}

TEST_CASE("omit leaves out holes, and radii round a polygon's corners") {
  const ScratchFolder folder;
  write_file(folder / "plate.json", R"({
    "geometry": {
      "outline": {"shape": "polygon", "points": [[0, 0], [40, 0], [40, 30], [0, 30]],
                  "radii": [0, 0, 8, 0]},
      "holes": [{"shape": "rectangle", "center": [10, 10], "size": [4, 4],
                 "pattern": {"kind": "grid", "count": [3, 2], "pitch": [10, 10],
                             "omit": [{"shape": "circle", "center": [30, 20], "diameter": 1}]}}]},
    "material": {"E": 1, "nu": 0}, "thickness": 1, "supports": [{"on": "outline", "type": "clamped"}],
    "loads": [{"pressure": 1}]})");
  const auto mesh = run_program(folder, {"check", "plate.json", "--json"}).json()["mesh"];
  const double gross = 40 * 30 - (1 - std::numbers::pi / 4) * 8 * 8;
  CHECK(mesh["holes"] == 5);
  CHECK(mesh["open_area"] == near(5 * 16 / gross, 1e-4));
  CHECK(mesh["area"] == near(gross - 5 * 16, 1e-4));
}

}  // namespace
}  // namespace perfora::testing
