#include "cli/output_folder.hpp"

#include "core/error.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

void write_results(const Path& folder, const Names& names, const std::string& text,
                   const std::vector<Path>& inputs = {}) {
  OutputFolder output(folder, inputs);
  for (const std::string& name : names) write_file(output.stage(name), text);
  output.commit();
}

}  // namespace

TEST_CASE("a commit replaces the results, and removes only Perfora's own stale files") {
  const ScratchFolder folder;
  write_file(folder / "notes.txt", "mine");
  write_results(folder.path(), {"holes.csv", "x.mtx", "summary.json"}, "old");
  write_results(folder.path(), {"summary.json"}, "new", {folder / "x.mtx"});
  CHECK(read_file(folder / "summary.json") == "new");
  CHECK(read_file(folder / "notes.txt") == "mine");
  CHECK(read_file(folder / "x.mtx") == "old");
  CHECK(!exists(folder / "holes.csv"));
}

TEST_CASE("a file that Perfora did not write, or that was edited since, is kept") {
  const ScratchFolder folder;
  write_file(folder / "holes.csv", "mine");
  write_results(folder.path(), {"holes.csv", "ligaments.csv", "report.html"}, "old");
  write_file(folder / "holes.csv", "OLD");
  write_file(folder / "ligaments.csv", "OLD");
  OutputFolder output(folder.path(), {});
  for (const char* name : {"holes.csv", "report.html"}) write_file(output.stage(name), "new");
  output.commit();
  REQUIRE(output.warnings().size() == 1);
  check_contains(output.warnings()[0].message, "holes.kept-2.csv");
  CHECK(read_file(folder / "holes.kept-1.csv") == "mine");
  CHECK(read_file(folder / "holes.kept-2.csv") == "OLD");
  CHECK(read_file(folder / "ligaments.csv") == "OLD");
  CHECK(read_file(folder / "holes.csv") == "new");
}

TEST_CASE("the first release's results are replaced as before") {
  const ScratchFolder folder;
  write_file(folder / ".perfora-results", "summary.json\n");
  write_file(folder / "summary.json", "old");
  write_results(folder.path(), {"summary.json"}, "new");
  CHECK(!exists(folder / "summary.kept-1.json"));
}

TEST_CASE("without a commit the earlier results stay") {
  const ScratchFolder folder;
  write_results(folder.path(), {"summary.json"}, "old");
  {
    OutputFolder output(folder.path(), {});
    write_file(output.stage("summary.json"), "new");
  }
  CHECK(read_file(folder / "summary.json") == "old");
}

TEST_CASE("an input is never replaced, and two runs never share a folder") {
  const ScratchFolder folder;
  write_file(folder / "holes.csv", "x,y");
  OutputFolder first(folder.path(), {folder / "holes.csv"});
  CHECK_THROWS_AS(first.stage("holes.csv"), InputError);
  check_contains(message_of<MachineError>([&] { write_results(folder.path(), {}, ""); }), "in use");
}

}  // namespace perfora::testing
