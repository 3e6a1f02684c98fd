#include "io/json/summary/eigen_summary.hpp"

#include "io/json/summary/summary_parts.hpp"

namespace perfora {

Json json_of(const SturmCheck& sturm) {
  return {{"expected", sturm.expected}, {"found", sturm.found}};
}

Json json_of(const EigenRecord& record) {
  SolveRecord solve{
      .field = record.field,
      .solver = record.solver,
      .n_unknowns = record.n_unknowns,
      .report = {record.at_floor ? Stop::floor : Stop::converged, record.iterations},
      .residual = {.relative = record.residual, .backward_error = record.backward_error},
      .setup_seconds = record.setup_seconds,
      .solve_seconds = record.solve_seconds,
      .costs = record.costs};
  solve.costs.figures.insert(solve.costs.figures.begin(), {"eigensolver", record.eigensolver});
  return json_of(solve);
}

std::string eigen_summary(std::string_view title, const EigenSolution& solution,
                          const std::vector<Warning>& warnings,
                          const std::vector<Timing>& timings) {
  Json summary = start_summary(title, "eig", warnings);
  summary["eigenvalues"] = solution.values;
  summary["residuals"] = solution.residuals;
  summary["sturm"] = json_of(solution.record.sturm);
  summary["solves"] = Json::array({json_of(solution.record)});
  for (const auto& [step, seconds] : timings) summary["timings"][step] = seconds;
  return finish_summary(std::move(summary));
}

}  // namespace perfora
