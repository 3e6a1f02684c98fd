#include <nlohmann/json.hpp>

#include "cli/output_folder.hpp"
#include "support/program.hpp"

namespace perfora::testing {
namespace {

const std::string strip = project_file("cases/strip-with-hole.json");

std::string first_line(const Path& file) { return std::string(split(read_file(file), '\n')[0]); }

Names files_in(const Path& folder) {
  Names names;
  for (const Path& file : std::filesystem::directory_iterator(folder)) {
    if (!file.filename().string().starts_with('.')) names.push_back(file.filename());
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace

TEST_CASE("a run prints its answer and writes its files") {
  const ScratchFolder folder;
  const Outcome outcome = run_program(folder, {"run", strip});
  REQUIRE(outcome.status == 0);
  CHECK(outcome.err.empty());
  for (const char* part : {"von Mises stress", "notch", "reactions", "0.5972 kg"})
    check_contains(outcome.out, part);

  const Path output = folder / "output/strip-with-hole";
  const auto summary = nlohmann::json::parse(read_file(output / "summary.json"));
  CHECK(summary["holes"]["bore"]["von_mises"] == near(434.8, 0.005));
  CHECK(summary["probes"]["notch"].size() == 17);
  CHECK(summary["reactions"]["supports"]["grip"]["force"][0] == near(-20000, 1e-9));
  CHECK(summary["max"]["von_mises"]["singular"] == false);
  CHECK(summary["holes"]["bore"]["singular"] == false);
  CHECK(summary["mesh"]["thinnest_ligament"] == near(25, 1e-12));
  CHECK(summary["solves"][0]["dofs"] == 3 * summary["mesh"]["nodes"].get<int>());
  CHECK(first_line(output / "holes.csv") ==
        "name,x,y,von_mises,peak_x,peak_y,face,fx,fy,fz,mx,my,singular,principal");
  CHECK(first_line(output / "ligaments.csv") ==
        "from,to,width,membrane,membrane_plus_bending,shear,linearized_membrane,"
        "linearized_membrane_plus_bending");
  const std::string vtu = read_file(output / "result.vtu");
  for (const char* part : {"Vectors=\"displacement\"", "\"rotation\"", "\"stress\"", "\"moment\"",
                           "\"shear_force\"", "\"von_mises\""}) {
    CHECK_MESSAGE(vtu.find(part) != std::string::npos, part);
  }
  CHECK(run_program(folder, {"run", strip, "--quiet"}).out.empty());
}

TEST_CASE("every example runs, as the command new prints it") {
  const ScratchFolder folder;
  const std::string listed = run_program(folder, {"new"}).out;
  for (const Path& file : std::filesystem::directory_iterator(project_file("cases"))) {
    const std::string name = file.stem();
    CAPTURE(name);
    check_contains(listed, name);
    write_file(folder / "case.json", run_program(folder, {"new", name}).out);
    const auto summary = run_program(folder, {"run", "case.json", "--json"}).json();
    CHECK(summary["solves"][0]["backward_error"] < 1e-6);
    if (!name.starts_with("yoshida")) CHECK(summary["warnings"].dump() == "[]");
  }
  CHECK(run_program(folder, {"new", "strp-with-hole"}).status == 2);
}

TEST_CASE("the mesh that check writes gives the same answer as the geometry") {
  const ScratchFolder folder;
  const Outcome checked = run_program(folder, {"check", strip, "-o", "out"});
  check_contains(checked.out, "outline, bottom, right, top, left, holes, bore");
  CHECK(files_in(folder / "out") == Names{"check.html", "mesh.msh", "mesh.vtu"});
  const auto drawn = run_program(folder, {"run", strip, "-o", "out", "--json"}).json();
  const auto read =
      run_program(folder, {"run", strip, "-o", "out", "--json", "--set", "geometry=null", "--set",
                           "mesh.file=" + (folder / "out/mesh.msh").string()})
          .json();
  CHECK(read["holes"]["bore"]["von_mises"] == near(drawn["holes"]["bore"]["von_mises"], 1e-6));
  CHECK(exists(folder / "out/mesh.msh"));
}

TEST_CASE("exported matrices solve to the run's displacements") {
  const ScratchFolder folder;
  const auto summary =
      run_program(folder, {"run", strip, "-o", "out", "--export-matrices", "--json"}).json();
  CHECK(first_line(folder / "out/rows.csv") == "node,x,y,angle");
  CHECK(first_line(folder / "out/M_membrane.mtx") ==
        "%%MatrixMarket matrix coordinate real symmetric");
  REQUIRE(
      run_program(folder, {"solve", "out/K_membrane.mtx", "--rhs", "out/f_membrane.mtx", "-o", "x"})
          .status == 0);
  const std::string text = read_file(folder / "x/x.mtx");
  const std::vector<std::string_view> lines = split(text, '\n');
  double farthest = 0;
  for (std::size_t k = 2; k + 2 < lines.size(); k += 3)
    farthest = std::max(farthest, std::hypot(*parse_number(lines[k]), *parse_number(lines[k + 1])));
  CHECK(farthest == near(summary["max"]["in_plane_displacement"]["value"], 1e-9));

  REQUIRE(run_program(folder, {"run", strip, "-o", "out"}).status == 0);
  CHECK(!exists(folder / "out/K_membrane.mtx"));
}

TEST_CASE("a check exports no matrices of a mesh that only shows a condensed pattern") {
  const ScratchFolder folder;
  Names check = {"check", project_file("cases/stock-sheet.json"),     "--max-nodes", "100000",
                 "--set", "geometry.outline.size=[240, 240]",         "--set",       "probes=null",
                 "--set", R"(analysis={"type": "modal", "modes": 1})"};
  REQUIRE(run_program(folder, check).status == 0);
  CHECK(exists(folder / "output/stock-sheet/mesh.vtu"));
  CHECK(!exists(folder / "output/stock-sheet/mesh.msh"));
  check.emplace_back("--export-matrices");
  check_refusal(run_program(folder, check), 2, "--max-nodes");
}

TEST_CASE("a check writes the ordinary mesh, and foretells the memory of the condensed run") {
  const ScratchFolder folder;
  const auto check_with = [&](const std::string& condense) {
    const Outcome outcome =
        run_program(folder, {"check", project_file("cases/stock-sheet.json"), "--json", "--set",
                             "probes=null", "--set", "geometry.outline.size=[240, 240]", "--set",
                             "mesh.condense=" + condense});
    REQUIRE(outcome.status == 0);
    CHECK(exists(folder / "output/stock-sheet/mesh.msh"));
    return nlohmann::json::parse(outcome.out);
  };
  const auto checked = check_with("auto");
  const auto ordinary = check_with("false");
  CHECK(checked["mesh"]["nodes"] == ordinary["mesh"]["nodes"]);
  CHECK(2 * checked["memory_estimate_bytes"].get<double>() <
        ordinary["memory_estimate_bytes"].get<double>());
}

TEST_CASE("names stay text, zero loads stay finite, and the locale changes nothing") {
  const ScratchFolder folder;
  std::filesystem::create_directory(folder / "tôle perforée");
  std::filesystem::copy(strip, folder / "tôle perforée/cas é.json");
  const Names arguments = {
      "run",
      "tôle perforée/cas é.json",
      "--json",
      "--set",
      "loads=null",
      "--set",
      "geometry.holes.0.name==1+1",
      "--set",
      R"(load_cases={"wind & \"snow\" <1>": [{"on": "right", "traction": [1.5, 0]}], "none": []})"};
  const auto summary = run_program(folder, arguments).json();
  CHECK(summary["load_cases"]["none"]["max"]["von_mises"]["value"] == 0);
  CHECK(summary["solves"][0]["residual"] < 1e-10);
  const std::string table = read_file(folder / "output/cas é/holes.csv");
  check_contains(table, "\n\"wind & \"\"snow\"\" <1>\",'=1+1,0,0,6.5");
  const std::string vtu = read_file(folder / "output/cas é/result.vtu");
  CHECK(vtu.find("wind & ") == std::string::npos);
  CHECK(vtu.find("Name=\"wind &#38; &#34;snow") != std::string::npos);  // and escaped only once
  // Few machines have the locale itself, and one that is missing counts as C.
  const char* const german =
      "localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 && LOCPATH=. LC_ALL=de_DE.UTF-8";
  if (!exists(Path("/usr/share/i18n/locales/de_DE"))) {
    MESSAGE("skipped: the package locales is not installed");
    return;
  }
  CHECK(run_program(folder, arguments, german).status == 0);
  CHECK(read_file(folder / "output/cas é/holes.csv") == table);
}

TEST_CASE("each kind of failure has its status, and leaves the earlier results whole") {
  const ScratchFolder folder;
  REQUIRE(run_program(folder, {"run", strip, "-o", "out"}).status == 0);
  const std::string summary = read_file(folder / "out/summary.json");
  const std::string result = read_file(folder / "out/result.vtu");
  const Names files = files_in(folder / "out");
  const auto check_failure = [&](int status, const char* message, const Names& more,
                                 const char* prefix = "") {
    Names arguments = {"run", strip, "-o", "out", "--set", "thickness=3"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    const Outcome outcome = run_program(folder, arguments, prefix);
    CHECK(outcome.status == status);
    CHECK(outcome.out.empty());
    check_contains(outcome.err, message);
    CHECK((read_file(folder / "out/summary.json") == summary &&
           read_file(folder / "out/result.vtu") == result && files_in(folder / "out") == files));
  };
  check_failure(2, "strip-with-hole.json: probes.notch", {"--set", "probes.notch=[0, 0]"});
  check_failure(2, "not finite", {"--set", R"x(loads.0.traction.0={"expr": "sqrt(y)"})x"});
  check_failure(2, "--max-nodes", {"--max-nodes", "1000"});
  check_failure(2, "--threads", {"--thread", "2"});
  check_failure(3, "slide along x", {"--set", "supports=[]"});
  check_failure(3, "iteration", {"--solver", "cg:max_iterations=5"});
  check_failure(4, "--max-memory", {"--max-memory", "1MB"});
  check_failure(4, "cannot write", {}, "ulimit -f 64;");  // as on a full disk
  check_failure(137, "", {"--set", "mesh.size=0.3"}, "timeout -s KILL 0.7");
  check_failure(130, "", {"--set", "mesh.size=0.3"}, "timeout --preserve-status -k 1 -s INT 0.7");
  const OutputFolder other_run(folder / "out", {});
  check_failure(4, "in use", {});
  CHECK(run_program(folder, {"run", strip, "-o", "out/summary.json/inside"}).status == 4);
}

}  // namespace perfora::testing
