#include "io/json/summary/run_summary.hpp"

#include "io/json/summary/eigen_summary.hpp"
#include "io/json/summary/summary_parts.hpp"
#include "plate/study/findings.hpp"
#include "plate/study/verdict/checks.hpp"

namespace perfora {
namespace {

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json json_of(Point p) { return {p.x, p.y}; }
Json json_of(const Resultant& sum) { return {{"force", sum.force}, {"moment", sum.moment}}; }
Json json_of(const TrescaPair& pair) {
  return {{"membrane", pair.membrane}, {"membrane_plus_bending", pair.membrane_plus_bending}};
}

Json json_of(const LineStress& line) {
  Json section = json_of(line.mean);
  section.update(
      {{"force", line.force}, {"moment", line.moment}, {"linearized", json_of(line.linearized)}});
  return section;
}

Json json_of(const Mesh& mesh, const WorstLine& worst) {
  const Ligament& ligament = mesh.parts.ligaments[worst.line];
  Json entry = json_of(worst.values);
  entry.update(
      {{"from", ligament.from}, {"to", ligament.to}, {"at", json_of(ligament.line.at(0.5))}});
  return entry;
}

Json json_of(const PointValues& values) {
  Json point;
  for (int c = 0; c < 6; ++c)
    point[std::string(component_names[c])] = values.displacement[c / 3][c % 3];
  constexpr std::array stress_names = {"sxx", "syy", "sxy", "mxx", "myy", "mxy"};
  for (int c = 0; c < 6; ++c) point[stress_names[c]] = values.stress[c / 3][c % 3];
  point.update({{"qx", values.shear.x},
                {"qy", values.shear.y},
                {"von_mises", values.von_mises},
                {"tresca", values.tresca},
                {"principal", values.principal}});
  return point;
}

Json json_of(const Peak& peak) {
  return {{"von_mises", peak.value},
          {"at", json_of(peak.at)},
          {"face", peak.face()},
          {"singular", peak.singular}};
}

Json json_of(const ContactState& contact) {
  return {{"share", contact.share()}, {"lift", contact.lift}};
}

template <class T>
Json json_of(const std::vector<Named<T>>& items) {
  Json object = Json::object();
  auto& members = object.get_ref<Json::object_t&>();  // names are distinct, so none need be sought
  for (const Named<T>& item : items) members.emplace_back(item.name, json_of(item.value));
  return object;
}

Json holes_of(const StaticResult& result) {
  Json holes = json_of(result.holes);
  std::size_t k = 0;
  for (Json& hole : holes) hole["principal"] = result.hole_principals[k++];
  return holes;
}

Json maxima_of(const Mesh& mesh, const StaticResult& result) {
  const auto entry = [](const Peak& peak) {
    Json own = {{"value", peak.value}, {"at", json_of(peak.at)}, {"singular", peak.singular}};
    if (peak.frequency) own["frequency"] = *peak.frequency;
    return own;
  };
  Json max = {{"von_mises", entry(result.von_mises)},
              {"tresca", entry(result.tresca)},
              {"principal", entry(result.principal)},
              {"deflection", entry(result.deflection)},
              {"in_plane_displacement", entry(result.in_plane_displacement)}};
  max["von_mises"]["face"] = result.von_mises.face();
  max["tresca"]["face"] = result.tresca.face();
  max["principal"]["face"] = result.principal.face();
  if (result.ligaments.empty()) return max;
  max["ligament"] = json_of(mesh, worst_of(result.ligaments, &LineStress::mean));
  max["ligament"]["linearized"] =
      json_of(mesh, worst_of(result.ligaments, &LineStress::linearized));
  return max;
}

Json peaks_and_probes(const Mesh& mesh, const StaticResult& result) {
  Json rows = {{"probes", json_of(result.probes)},
               {"max", maxima_of(mesh, result)},
               {"holes", holes_of(result)}};
  for (const StiffenerPeak& stiffener : result.stiffeners) {
    rows["stiffeners"][stiffener.name] = {{"stress", stiffener.largest.stress},
                                          {"at", json_of(stiffener.at)},
                                          {"force", stiffener.largest.force},
                                          {"moment", stiffener.largest.moment}};
  }
  if (result.utilization) rows["utilization"] = *result.utilization;
  return rows;
}

Json json_of(const Mesh& mesh, const StaticResult& result) {
  Json rows = peaks_and_probes(mesh, result);
  rows["sections"] = json_of(result.sections);
  rows["applied"] = json_of(result.applied);
  rows["reactions"] = json_of(result.reactions);
  rows["reactions"]["supports"] = json_of(result.supports);
  rows["imbalance"] = result.imbalance;
  if (!result.contacts.empty()) rows["contact"] = json_of(result.contacts);
  for (const LoadStep& step : result.steps) {
    rows["steps"].push_back({{"load_factor", step.load_factor},
                             {"deflection", step.deflection},
                             {"von_mises", step.von_mises},
                             {"iterations", step.iterations}});
  }
  return rows;
}

// "/max/tresca" for "max.tresca"
Json::json_pointer pointer_to(const std::string& name) {
  Json::json_pointer pointer;
  for (const std::string_view key : split(name, '.')) pointer /= std::string(key);
  return pointer;
}

// With several load cases, the top level keeps the worst of each peak, and says whose it is.
void add_worst(Json& summary, const Json& load_cases, const Case& study, const Results& results) {
  const auto take_entry = [&](const Json::json_pointer& entry, std::size_t load_case) {
    const std::string& name = results.load_cases[load_case].name;
    summary[entry] = load_cases[name][entry];
    summary[entry]["load_case"] = name;
  };
  // The peaks of a field that is not solved are zero in all.
  const std::vector<Finding> worst = worst_peaks(study, results);
  for (const auto& peak : load_cases.front()["max"].items())
    take_entry(pointer_to("max." + peak.key()), worst.front().load_case);
  for (const Finding& finding : worst) {
    if (finding.peak) take_entry(pointer_to(finding.name), finding.load_case);
    if (finding.name.starts_with("stiffeners."))
      take_entry(pointer_to(finding.name).parent_pointer(), finding.load_case);
    // This value places its ligament.
    if (finding.name.ends_with(".membrane_plus_bending"))
      take_entry(pointer_to(finding.name).parent_pointer(), finding.load_case);
  }
  for (const Finding& finding : worst) {
    if (!finding.peak) summary[pointer_to(finding.name)] = finding.value;
  }
}

void add_load_cases(Json& summary, const Case& study, const Run& run) {
  const std::vector<StaticResult>& results = run.results.load_cases;
  if (results.front().name.empty()) return summary.update(json_of(run.mesh, results.front()));
  Json load_cases;
  for (const StaticResult& result : results) load_cases[result.name] = json_of(run.mesh, result);
  add_worst(summary, load_cases, study, run.results);
  summary["load_cases"] = std::move(load_cases);
}

void add_response(Json& summary, const Run& run) {
  for (const Response& response : run.results.response) {
    Json point = {{"frequency", response.frequency}};
    point.update(peaks_and_probes(run.mesh, response.largest));
    summary["response"].push_back(std::move(point));
  }
}

Json json_of(const Sizing& sized) {
  Json trials = Json::array();
  for (const SizeTrial& trial : sized.trials) {
    trials.push_back({{"value", trial.value},
                      {"ratio", or_null(trial.ratio)},
                      {trial.ratio ? "governs" : "reason", trial.governs}});
  }
  return {{"path", sized.path},
          {"value", sized.found.value},
          {"governs", sized.found.governs},
          {"runs", sized.trials.size()},
          {"trials", trials}};
}

void add_stiffener_masses(Json& summary, const Case& study, const Results& results) {
  for (std::size_t s = 0; s < results.stiffener_masses.size(); ++s) {
    const Stiffener& stiffener = study.model.stiffeners[s];
    const Json mass = stiffener.material.density ? Json(results.stiffener_masses[s]) : Json();
    summary["stiffeners"][stiffener.name]["mass"] = mass;
    if (!summary.contains("load_cases")) continue;
    for (Json& rows : summary["load_cases"]) rows["stiffeners"][stiffener.name]["mass"] = mass;
  }
}

void add_modes(Json& summary, const AnalysisKind& kind, const Results& results) {
  Json values = Json::array();
  Json modes = Json::array();
  for (const Mode& mode : results.modes) {
    values.push_back(mode.value);
    modes.push_back({{kind.mode_words.key, mode.value},
                     {"field", field_names[mode.field]},
                     {"residual", mode.residual},
                     {"singular", mode.singular}});
    if (kind.vibrates) modes.back()["mass_share"] = mode.mass_share;
  }
  summary[std::string(kind.mode_words.list)] = values;
  summary["modes"] = modes;
  summary["sturm"] = perfora::json_of(results.sturm);
}

Json json_of(const Accuracy& accuracy) {
  Json history = Json::array();
  for (const AccuracyStep& step : accuracy.history) {
    history.push_back(
        {{"nodes", step.n_nodes}, {"value", step.value}, {"change", or_null(step.change)}});
  }
  return {{"estimate", or_null(accuracy.estimate)},
          {"target", accuracy.target},
          {"reached", accuracy.reached},
          {"history", history}};
}

Json json_of(const ByComponent& values) {
  Json object = Json::object();
  for (std::size_t c = 0; c < values.size(); ++c) {
    if (const std::optional<double> value = values[c])
      object[std::string(component_names[c])] = *value;
  }
  return object;
}

// The totals have the keys that they have in a run.
void add_inventory(Json& summary, const Model& model, const Inventory& inventory) {
  summary["supports"] = Json::array();
  for (std::size_t s = 0; s < inventory.supports.size(); ++s) {
    const Support& support = model.supports[s];
    const SupportExtent& extent = inventory.supports[s];
    summary["supports"].push_back({{"name", support.name},
                                   {"symmetry", support.symmetry},
                                   {"fix", json_of(support.fix)},
                                   {"spring", json_of(support.spring)},
                                   {"offset", json_of(support.offset)},
                                   {"points", extent.n_points},
                                   {"holes", extent.n_holes},
                                   {"length", extent.length},
                                   {"area", extent.area}});
  }
  for (const auto& [name, total] : inventory.totals)
    (name.empty() ? summary : summary["load_cases"][name])["applied"] = json_of(total);
}

Json opening_of(const Case& study, const Run& run) {
  const Mesh& mesh = run.mesh;
  Json summary = start_summary(study.title, study.kind().name, run.results.warnings);
  summary["units"] = study.units ? Json(study.units->name) : Json();
  for (const auto& [key, note] : study.notes) summary["notes"][key] = note;
  summary["mesh"] = {{"nodes", mesh.n_fine_nodes()},
                     {"elements", mesh.n_fine_cells()},
                     {"holes", mesh.parts.openings.size()},
                     {"condensed_holes", mesh.condensed.holes},
                     {"area", area_of(mesh)},
                     {"open_area", mesh.parts.open_fraction},
                     {"thinnest_ligament", or_null(mesh.parts.thinnest_ligament)},
                     {"mass", or_null(run.results.mass)}};
  return summary;
}

std::string with_timings(Json summary, const Timings& t) {
  summary["timings"] = {{"mesh", t.mesh},       {"assemble", t.assemble}, {"solve", t.solve},
                        {"recover", t.recover}, {"write", t.write},       {"report", t.report},
                        {"total", t.total}};
  return finish_summary(std::move(summary));
}

}  // namespace

std::string run_summary(const Case& study, const Run& run) {
  Json summary = opening_of(study, run);
  summary["checks"] = perfora::json_of(checks_of(study, run));
  if (run.sized) summary["sized"] = json_of(*run.sized);
  if (study.kind().reports_stresses) add_load_cases(summary, study, run);
  add_response(summary, run);
  if (study.kind().finds_modes) add_modes(summary, study.kind(), run.results);
  for (const Field field : both_fields) {
    if (!run.effective) break;
    const auto [young, poisson, shear, factor] = (*run.effective)[field];
    summary["effective"][std::string(field_names[field])] = {
        {"E_ratio", young}, {"nu", poisson}, {"G_ratio", shear}, {"stress_factor", factor}};
  }
  add_stiffener_masses(summary, study, run.results);
  if (run.accuracy) summary["accuracy"] = json_of(*run.accuracy);
  for (const double bytes : run.rank_memory)
    summary["rank_memory_bytes"].push_back(std::llround(bytes));
  Json& solves = summary["solves"] = Json::array();
  for (const SolveRecord& record : run.results.solves) solves.push_back(perfora::json_of(record));
  for (const EigenRecord& record : run.results.eigen_solves)
    solves.push_back(perfora::json_of(record));
  return with_timings(std::move(summary), run.results.timings);
}

std::string check_summary(const Case& study, const Run& run) {
  Json summary = opening_of(study, run);
  summary["boundaries"] = boundary_names(run.mesh.parts);
  summary["regions"] = region_names(run.mesh.parts);
  summary["size_rules"] = Json::array();
  for (const SizeShare& size : run.size_shares) {
    summary["size_rules"].push_back(
        {{"rule", size.rule}, {"share", size.share}, {"smallest", size.smallest}});
  }
  add_inventory(summary, study.model, run.inventory);
  add_stiffener_masses(summary, study, run.results);
  summary["memory_estimate_bytes"] = estimate_memory(study, run.inventory.solved_nodes);
  return with_timings(std::move(summary), run.results.timings);
}

}  // namespace perfora
