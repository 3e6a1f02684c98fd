#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/json/summary/solve_summary.hpp"
#include "solvers/eigenvalues/checked_eigensolve.hpp"

namespace perfora {

// The value of "sturm".
nlohmann::ordered_json json_of(const SturmCheck& sturm);

// One item of "solves".
nlohmann::ordered_json json_of(const EigenRecord& record);

// The text of the eig command's summary.json.
std::string eigen_summary(std::string_view title, const EigenSolution& solution,
                          const std::vector<Warning>& warnings, const std::vector<Timing>& timings);

}  // namespace perfora
