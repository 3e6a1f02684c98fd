// Cases as text, solved in this process.
#pragma once

#include "plate/study/run.hpp"
#include "support/testing.hpp"

namespace perfora::testing {

// A case with E = 1000, ν = 0.3, unit density, expansion and thickness, and a 1 × 1 square about
// the origin; then `changes`, as --set takes them.
Case make_case(const Names& changes);
Run solve(const Names& changes);

Names operator+(Names first, const Names& second);

std::string circle(double diameter, Point center = {});
std::string rectangle(double width, double height, double degrees = 0);
// The change that supports the outline so.
std::string outline_is(std::string_view type);
inline const std::string pull = R"(loads.0={"on": ["left", "right"], "normal_traction": 1})";

inline double rigidity(double thickness) { return Section{thickness, 1000, 0.3}.rigidity(); }

inline const StaticResult& first_case(const Run& run) { return run.results.load_cases.at(0); }
inline const PointValues& probe(const Run& run, std::size_t k = 0) {
  return first_case(run).probes.at(k).value;
}
inline double hole_peak(const Run& run) { return first_case(run).openings.at(0).value; }
inline double deflection(const Run& run) { return first_case(run).deflection.value; }
bool has_warning(const Run& run, std::string_view code);

// Solves with the default mesh of each kind of element, and holds `measure` to the reference within
// `allowance`; triangles get half as much again. Prints the row of docs/verification.md.
void verify(const std::string& name, const Names& changes,
            const std::function<double(const Run&)>& measure, double reference, double allowance);

}  // namespace perfora::testing
