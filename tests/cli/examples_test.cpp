// The examples, against the results that release 0.1.0 gave for them. On the same mesh they must
// agree to rounding; on another, as closely as two default meshes do.
#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace perfora::testing {
namespace {

using nlohmann::json;

// The conditioning of a thin plate's stiffness leaves about eight digits.
constexpr double same_mesh_tolerance = 1e-7;
// Each of two default meshes may be 1% out.
constexpr double other_mesh_tolerance = 0.02;

// The numbers that an engineer would quote, by their paths in the summary.
std::map<std::string, double> quoted_values(const json& summary) {
  std::map<std::string, double> values;
  const json flat = summary.flatten();
  for (const auto& item : flat.items()) {
    const std::string& path = item.key();
    const bool is_quoted = path.ends_with("/value") || path.ends_with("/von_mises") ||
                           path.starts_with("/frequencies/") || path.starts_with("/effective/") ||
                           path.starts_with("/buckling_factors/") || path == "/mesh/mass";
    if (is_quoted && item.value().is_number() && !path.starts_with("/accuracy/"))
      values[path] = item.value();
  }
  return values;
}

}  // namespace

TEST_CASE("every example gives the results that are stored for it") {
  for (const Path& file : std::filesystem::directory_iterator(project_file("tests/cli/examples"))) {
    const ScratchFolder folder;
    const json stored = json::parse(read_file(file));
    const json fresh =
        run_program(folder, {"run", project_file("cases") / file.filename(), "--json"}).json();
    const bool same_mesh =
        fresh["mesh"]["nodes"] == stored["mesh"]["nodes"] &&
        fresh["mesh"]["area"].get<double>() == near(stored["mesh"]["area"], 1e-12);
    const double tolerance = same_mesh ? same_mesh_tolerance : other_mesh_tolerance;
    const std::map<std::string, double> now = quoted_values(fresh);
    for (const auto& was : quoted_values(stored)) {
      INFO(file.filename().string(), " ", was.first);
      REQUIRE(now.contains(was.first));
      CHECK(std::abs(now.at(was.first) - was.second) <= tolerance * std::abs(was.second));
    }
  }
}

}  // namespace perfora::testing
