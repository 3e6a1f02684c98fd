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
