#include "io/report/sweep_row.hpp"

#include "io/report/run_tables.hpp"

namespace perfora {
namespace {

std::vector<Finding> peaks_of(const StaticResult& result, PerField<bool> solved,
                              const UnitNames& unit) {
  std::vector<Finding> peaks = {{"max.von_mises", unit.stress, result.von_mises.value, true},
                                {"max.tresca", unit.stress, result.tresca.value}};
  if (solved[bending])
    peaks.push_back({"max.deflection", unit.length, result.deflection.value, true});
  if (solved[membrane])
    peaks.push_back(
        {"max.in_plane_displacement", unit.length, result.in_plane_displacement.value, true});
  if (!result.ligaments.empty()) {
    const LineStress worst = worst_of(result.ligaments);
    peaks.push_back({"max.ligament.membrane", unit.stress, worst.membrane});
    peaks.push_back(
        {"max.ligament.membrane_plus_bending", unit.stress, worst.membrane_plus_bending});
  }
  if (result.utilization) peaks.push_back({"utilization", "", *result.utilization, true});
  return peaks;
}

std::vector<Finding> readings_of(const StaticResult& result, PerField<bool> solved,
                                 const UnitNames& unit) {
  std::vector<Finding> readings;
  for (const auto& [name, values] : result.probes) {
    const std::string key = "probes." + name + '.';
    readings.push_back({key + "von_mises", unit.stress, values.von_mises});
    for (const Component c : {u, v, w}) {
      if (!solved[field_of(c)]) continue;
      readings.push_back(
          {key + std::string(component_names[c]), unit.length, values.displacement[c / 3][c % 3]});
    }
  }
  for (const auto& [name, line] : result.sections) {
    const std::string key = "sections." + name + ".membrane";
    readings.push_back({key, unit.stress, line.membrane});
    readings.push_back({key + "_plus_bending", unit.stress, line.membrane_plus_bending});
  }
  return readings;
}

// The worst of each peak over the load cases, then each load case's own results.
void add_static(SweepRow& row, const Results& results, const UnitNames& unit) {
  row.findings = peaks_of(results.load_cases.front(), results.solved, unit);
  for (const StaticResult& result : results.load_cases) {
    std::vector<Finding> own = peaks_of(result, results.solved, unit);
    if (own[0].value >= row.findings[0].value) row.load_case = result.name;
    for (std::size_t k = 0; k < own.size(); ++k)
      row.findings[k].value = std::max(row.findings[k].value, own[k].value);
    if (result.name.empty()) own.clear();
    std::ranges::move(readings_of(result, results.solved, unit), std::back_inserter(own));
    const std::string prefix = result.name.empty() ? "" : "load_cases." + result.name + '.';
    for (const Finding& finding : own)
      row.findings.push_back({prefix + finding.name, finding.unit, finding.value});
  }
}

}  // namespace

SweepRow sweep_row(const Case& study, const Run& run) {
  const UnitNames unit(study);
  const Results& results = run.results;
  SweepRow row{.warnings = results.warnings};
  std::vector<Finding>& findings = row.findings;
  if (study.analysis == AnalysisType::statics) add_static(row, results, unit);
  const bool modal = study.analysis == AnalysisType::modal;
  const std::size_t n_rigid = std::ranges::count(results.modes, 0.0, &Mode::value);
  for (std::size_t k = 0; k < results.modes.size(); ++k) {
    findings.push_back({fmt::format("{}_{}", modal ? "frequency" : "buckling_factor", k + 1),
                        modal ? unit.frequency : "", results.modes[k].value,
                        k >= n_rigid && k < n_rigid + 3});
  }
  for (const Field field : both_fields) {
    if (!run.effective) break;
    const std::string key = fmt::format("effective.{}.", field_names[field]);
    const auto [young, poisson, shear] = (*run.effective)[field];
    findings.insert(findings.end(), {{key + "E_ratio", "", young, true},
                                     {key + "nu", "", poisson, true},
                                     {key + "G_ratio", "", shear}});
  }
  if (run.accuracy && run.accuracy->estimate)
    findings.push_back({"accuracy.estimate", "", *run.accuracy->estimate});
  if (results.mass) findings.push_back({"mesh.mass", unit.mass, *results.mass});
  findings.push_back({"mesh.open_area", "", run.mesh.parts.open_fraction});
  findings.push_back({"mesh.nodes", "", static_cast<double>(run.mesh.nodes.size())});
  return row;
}

}  // namespace perfora
