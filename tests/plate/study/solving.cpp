#include "plate/study/solving.hpp"

#include "io/json/case/read_case.hpp"

namespace perfora::testing {

Case make_case(const Names& changes) {
  return parse_case(
      R"({"geometry": {"outline": {"shape": "rectangle", "center": [0, 0], "size": [1, 1]}},
                        "material": {"E": 1000, "nu": 0.3, "density": 1, "alpha": 1}, "thickness": 1})",
      "case.json", changes);
}

Run solve(const Names& changes) {
  Run run = run_case(make_case(changes));
  for (const StaticResult& result : run.results.load_cases) CHECK(result.imbalance < 1e-6);
  return run;
}

Names operator+(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::string circle(double diameter, Point center) {
  return fmt::format(R"({{"shape": "circle", "center": [{}, {}], "diameter": {}}})", center.x,
                     center.y, diameter);
}

std::string rectangle(double width, double height, double degrees) {
  return fmt::format(R"({{"shape": "rectangle", "center": [0, 0], "size": [{}, {}], "angle": {}}})",
                     width, height, degrees);
}

std::string outline_is(std::string_view type) {
  return fmt::format(R"(supports.0={{"on": "outline", "type": "{}"}})", type);
}

bool has_warning(const Run& run, std::string_view code) {
  return std::ranges::count(run.results.warnings, code, &Warning::code) > 0;
}

void verify(const std::string& name, const Names& changes,
            const std::function<double(const Run&)>& measure, double reference, double allowance) {
  const double quads = measure(solve(changes)) / reference - 1;
  const double triangles =
      measure(solve(changes + Names{"mesh.elements=triangle"})) / reference - 1;
  fmt::print("| {} | {:.5g} | {:+.2f}% | {:+.2f}% |\n", name, reference, 100 * quads,
             100 * triangles);
  CHECK_MESSAGE(std::abs(quads) < allowance, name);
  CHECK_MESSAGE(std::abs(triangles) < 1.5 * allowance, name);
}

}  // namespace perfora::testing
