// Folders depend one way, and each outside library but Eigen, fmt and OpenMP has one home.
#include <algorithm>
#include <map>
#include <set>

#include "core/text.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

// From the folder's own CMakeLists.txt: itself, what it uses, and what those use.
std::set<std::string> reach_of(const std::string& folder, int depth = 0) {
  REQUIRE_MESSAGE(depth < 20, "folders use each other in a circle");
  const std::string list = read_file(project_file("src") / folder / "CMakeLists.txt");
  std::set<std::string> reach{folder};
  const std::size_t start = list.find(" USES ");
  if (start == std::string::npos) return reach;
  for (const std::string_view word :
       split(std::string_view(list).substr(start + 6, list.find(')', start) - start - 6), ' ')) {
    if (trim(word) == "OWNS" || trim(word) == "SOURCES") break;
    if (!trim(word).empty()) reach.merge(reach_of(std::string(trim(word)), depth + 1));
  }
  return reach;
}

}  // namespace

TEST_CASE("every include keeps to the layout") {
  const std::map<std::string, std::string> homes = {
      {"gmsh", "meshing"}, {"vtk", "export"},     {"nlohmann/", "json"}, {"muParser", "json"},
      {"CLI/", "cli"},     {"cholmod", "direct"}, {"metis", "ordering"}, {"amd.h", "ordering"},
      {"zlib", "matrix"},  {"cblas", "matrix"},   {"mpi.h", "ranks"},    {"petsc", "petsc"}};
  int n_includes = 0;
  for (const Path& file : std::filesystem::recursive_directory_iterator(project_file("src"))) {
    if (file.extension() != ".cpp" && file.extension() != ".hpp") continue;
    const std::string folder = *file.lexically_relative(project_file("src")).begin();
    const std::set<std::string> reach =
        folder == "cli" ? std::set<std::string>{} : reach_of(folder);
    const std::string text = read_file(file);
    for (const std::string_view line : split(text, '\n')) {
      if (!line.starts_with("#include ")) continue;
      ++n_includes;
      const std::string_view name = line.substr(10);
      if (line[9] == '"' && folder != "cli" && name.find('/') != std::string_view::npos) {
        CHECK_MESSAGE(reach.contains(std::string(name.substr(0, name.find('/')))), file.string(),
                      ": ", line);
      }
      for (const auto& library : homes) {
        if (line[9] == '<' && name.starts_with(library.first))
          CHECK_MESSAGE(folder == library.second, file.string(), ": ", line);
      }
    }
  }
  CHECK(n_includes > 500);
}

TEST_CASE("solvers know nothing of plates, nor elements of solvers") {
  for (const char* solvers : {"iterative", "modal"}) {
    for (const char* plates : {"geometry", "elements"}) CHECK(!reach_of(solvers).contains(plates));
  }
  CHECK(!reach_of("elements").contains("ordering"));
}

}  // namespace perfora::testing
