// The table of folders in docs/architecture.md is the rule, and the includes are held to it.
#include <algorithm>
#include <map>
#include <set>

#include "core/text.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

using Folders = std::set<std::string>;

struct Row {
  std::string folder;
  Folders uses;
  std::string libraries;
};

Folders words_in_backticks(std::string_view text) {
  Folders words;
  const std::vector<std::string_view> parts = split(text, '`');
  for (std::size_t k = 1; k < parts.size(); k += 2) words.emplace(parts[k]);
  return words;
}

// The rows "| `folder` | holds | uses | outside libraries |", in order.
std::vector<Row> documented_folders() {
  const std::string page = read_file(project_file("docs/architecture.md"));
  const std::size_t start = page.find("| Folder | Holds | Uses | Outside libraries |");
  REQUIRE(start != std::string::npos);
  const std::string table = page.substr(start, page.find("\n\n", start) - start);
  std::vector<Row> rows;
  for (const std::string_view line : split(table, '\n')) {
    if (!line.starts_with("| `")) continue;
    const std::vector<std::string_view> cells = split(line, '|');
    rows.push_back({*words_in_backticks(cells.at(1)).begin(), words_in_backticks(cells.at(3)),
                    std::string(cells.at(4))});
  }
  return rows;
}

// For each folder: itself, what it uses, and what those use. It may use only those above it.
std::map<std::string, Folders> reach_of(const std::vector<Row>& rows) {
  std::map<std::string, Folders> reach;
  for (const Row& row : rows) {
    Folders own{row.folder};
    for (const std::string& used : row.uses) {
      REQUIRE_MESSAGE(reach.contains(used), row.folder, " uses ", used, ", which is not above it");
      own.insert(reach[used].begin(), reach[used].end());
    }
    reach[row.folder] = own;
  }
  return reach;
}

// The library that a file under src belongs to: the nearest folder with a CMakeLists.txt.
std::string library_of(const Path& file) {
  Path folder = file.parent_path();
  while (!folder.empty() && !exists(project_file("src") / folder / "CMakeLists.txt"))
    folder = folder.parent_path();
  return folder;
}

std::vector<Path> source_files(const char* root) {
  std::vector<Path> files;
  for (const Path& file : std::filesystem::recursive_directory_iterator(project_file(root))) {
    if (file.extension() == ".cpp" || file.extension() == ".hpp")
      files.push_back(file.lexically_relative(project_file(root)));
  }
  return files;
}

}  // namespace

TEST_CASE("every include keeps to the table of folders") {
  const std::map<std::string, std::string> library_of_header = {
      {"gmsh", "Gmsh"},         {"vtk", "VTK"},    {"nlohmann/", "nlohmann"},
      {"muParser", "muParser"}, {"CLI/", "CLI11"}, {"cholmod", "CHOLMOD"},
      {"metis", "METIS"},       {"amd.h", "AMD"},  {"zlib", "zlib"},
      {"cblas", "OpenBLAS"},    {"mpi.h", "MPI"},  {"petsc", "PETSc"}};
  const std::vector<Row> rows = documented_folders();
  const std::map<std::string, Folders> reach = reach_of(rows);
  Folders seen;
  for (const Path& file : source_files("src")) {
    const auto row = std::ranges::find(rows, library_of(file), &Row::folder);
    REQUIRE_MESSAGE(row != rows.end(), file.string(), " is in no folder of the table");
    seen.insert(row->folder);
    const std::string text = read_file(project_file("src") / file);
    for (const std::string_view line : split(text, '\n')) {
      if (!line.starts_with("#include ")) continue;
      INFO(file.string(), ": ", line);
      const std::string_view name = line.substr(10, line.size() - 11);
      if (line[9] == '"' && name.ends_with(".hpp"))
        CHECK(reach.at(row->folder).contains(library_of(name)));
      for (const auto& library : library_of_header) {
        if (line[9] == '<' && name.starts_with(library.first))
          check_contains(row->libraries, library.second);
      }
    }
  }
  CHECK(seen.size() == rows.size());
}

TEST_CASE("solvers know nothing of plates, elements nothing of solvers, and only cli has papers") {
  for (const auto& entry : reach_of(documented_folders())) {
    const std::string& folder = entry.first;
    CAPTURE(folder);
    for (const std::string& used : entry.second) {
      CAPTURE(used);
      if (folder.starts_with("solvers"))
        CHECK((used.starts_with("solvers") || used.starts_with("core")));
      if (folder == "plate/elements") CHECK(!used.starts_with("solvers"));
      if (used == "papers" || used == "cli/process") CHECK((folder == used || folder == "cli"));
    }
  }
}

TEST_CASE("no folder is a heap") {
  constexpr int most_files = 18;
  for (const char* root : {"src", "tests"}) {
    std::map<std::string, int> counts;
    for (const Path& file : source_files(root)) ++counts[file.parent_path()];
    for (const auto& count : counts) CHECK_MESSAGE(count.second <= most_files, count.first);
  }
}

}  // namespace perfora::testing
