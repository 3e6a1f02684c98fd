#include "io/report/run_tables.hpp"

#include "io/report/load_case_tables.hpp"
#include "io/report/model_words.hpp"
#include "io/report/verdict_tables.hpp"
#include "shape/geometry/chain.hpp"

namespace perfora {

Table model_table(const Case& study, const Run& run) {
  const UnitNames unit(study);
  const Mesh& mesh = run.mesh;
  const Parts& parts = mesh.parts;
  Table table{"Model", "ll", {}, false};
  table.rows.push_back(
      {"mesh", fmt::format("{} nodes, {} elements", with_commas(mesh.n_fine_nodes()),
                           with_commas(mesh.n_fine_cells()))});
  if (mesh.condensed.holes > 0)
    table.rows.push_back(
        {"junction elements", fmt::format("for {} holes", with_commas(mesh.condensed.holes))});
  if (!study.geometry.outline_layers.empty()) {  // a drawing's own unit is often wrong
    const Box box = tight_box(study.geometry.outline.curves);
    table.rows.push_back({"drawing", fmt::format("{} by {}", quantity(box.high.x - box.low.x),
                                                 quantity(box.high.y - box.low.y, unit.length))});
  }
  if (!parts.openings.empty()) {
    std::string holes = fmt::format("{}, open area {:.3g}%", with_commas(count_of(parts.openings)),
                                    100 * parts.open_fraction);
    if (parts.thinnest_ligament)
      holes += ", thinnest ligament " + quantity(*parts.thinnest_ligament, unit.length);
    table.rows.push_back({"holes", holes});
  }
  table.rows.push_back({"area", quantity(area_of(mesh), unit.area)});
  if (const std::optional<double> mass = run.results.mass) {
    const std::string in_kilograms =
        unit.mass == "t" ? fmt::format(" ({})", quantity(1000 * *mass, "kg")) : "";
    table.rows.push_back({"mass", quantity(*mass, unit.mass) + in_kilograms});
  }
  for (std::size_t s = 0; s < run.results.stiffener_masses.size(); ++s) {
    const Stiffener& stiffener = study.model.stiffeners[s];
    const std::string mass = ", mass " + quantity(run.results.stiffener_masses[s], unit.mass);
    table.rows.push_back({"stiffener", fmt::format("{}: {}{}", stiffener.name, describe(stiffener),
                                                   stiffener.material.density ? mass : "")});
  }
  for (const LoadCase& load_case : study.model.load_cases) {
    for (const Load& load : load_case.loads) {
      const auto* const pressure = std::get_if<Pressure>(&load.action);
      if (pressure == nullptr || parts.openings.empty()) continue;
      const Names row = {"pressure", pressure->plugged ? "on the plate and on the plugged holes"
                                                       : "on the plate only, not on the holes"};
      if (std::ranges::count(table.rows, row) == 0) table.rows.push_back(row);
    }
  }
  return table;
}

namespace {

Table modes_table(const Case& study, const Results& results) {
  const bool modal = study.kind().vibrates;
  const std::string loads = couples_fields(study.model) ? "all the loads" : "the in-plane loads";
  const std::string whose = of_load_case(study.model.load_cases.at(study.modes.load_case));
  Table table{"Buckling factors, on " + loads + whose, "rrr", {{"mode", "factor", "residual"}}};
  if (modal)
    table = {"Natural frequencies" + (study.modes.prestress ? ", under the prestress" + whose : ""),
             "rrrlr",
             {{"mode", with_unit("frequency", UnitNames(study).frequency), "residual", "field",
               "share of the mass"}}};
  for (const Mode& mode : results.modes) {
    table.rows.push_back({std::to_string(table.rows.size()), quantity(mode.value),
                          fmt::format("{:.1e}", mode.residual)});
    if (!modal) continue;
    const auto [x, y, z] = mode.mass_share;
    const bool coupled = mode.coupled;
    Names shares;
    if (coupled || mode.field == membrane)
      shares.push_back(fmt::format("{:.1f}% in x, {:.1f}% in y", 100 * x, 100 * y));
    if (coupled || mode.field == bending) shares.push_back(fmt::format("{:.1f}% in z", 100 * z));
    table.rows.back().push_back(
        fmt::format("{}{}", coupled ? "mostly " : "", field_names[mode.field]));
    table.rows.back().push_back(list_of(shares));
  }
  if (results.modes.empty()) table.rows.push_back({"none"});
  return table;
}

// A long curve shows only its summits and its ends.
Table response_table(const Case& study, const Results& results) {
  constexpr std::size_t most_rows = 20;
  const UnitNames unit(study);
  const std::vector<Response>& response = results.response;
  const bool is_long = response.size() > most_rows;
  const MainMotion motion(results);
  Table table{fmt::format("Response with a damping of {:g}%{}", 100 * study.harmonic.damping,
                          is_long ? fmt::format(": the ends and the summits of {} frequencies",
                                                response.size())
                                  : ""),
              "rrrr",
              {{with_unit("frequency", unit.frequency), with_unit("von Mises", unit.stress),
                with_unit("principal", unit.stress), with_unit(motion.name(), unit.length)}}};
  const auto stress_at = [&](std::size_t k) { return response[k].largest.von_mises.value; };
  for (std::size_t k = 0; k < response.size(); ++k) {
    const bool is_inner = k > 0 && k + 1 < response.size();
    if (is_long && is_inner &&
        (stress_at(k) <= stress_at(k - 1) || stress_at(k) < stress_at(k + 1)))
      continue;
    const StaticResult& own = response[k].largest;
    table.rows.push_back({quantity(response[k].frequency), quantity(own.von_mises.value),
                          quantity(own.principal.value), quantity(motion.largest_in(own))});
  }
  return table;
}

Table effective_table(const PerField<EffectiveConstants>& effective) {
  Table table{
      "Effective constants along x", "lrrrr", {{"", "E*/E", "nu*", "G*/G", "stress factor"}}};
  for (const Field field : both_fields) {
    const auto [young, poisson, shear, factor] = effective[field];
    table.rows.push_back({std::string(field_names[field]), fmt::format("{:.4f}", young),
                          fmt::format("{:.4f}", poisson), fmt::format("{:.4f}", shear),
                          fmt::format("{:.3f}", factor)});
  }
  return table;
}

Table accuracy_table(const Case& study, const Accuracy& accuracy) {
  const UnitNames unit(study);
  const std::string watched =
      with_unit(study.kind().watched, study.kind().reports_stresses ? unit.stress : unit.mode);
  Table table{fmt::format("Refinement: the target of {:g}% was {}", 100 * accuracy.target,
                          accuracy.reached ? fmt::format("reached, with an estimate of {:.2g}%",
                                                         100 * *accuracy.estimate)
                                           : "missed"),
              "rrr",
              {{"nodes", watched, "largest change"}}};
  for (const AccuracyStep& step : accuracy.history) {
    table.rows.push_back({with_commas(step.n_nodes), quantity(step.value),
                          step.change ? fmt::format("{:.2g}%", 100 * *step.change) : ""});
  }
  return table;
}

Table checks_table(const Results& results) {
  Table table{"Checks of the solution", "ll", {}, false};
  for (const SolveRecord& solve : results.solves) {
    const std::string steps =
        solve.report.iterations > 0
            ? fmt::format(", {} iterations", with_commas(solve.report.iterations))
            : "";
    table.rows.push_back(
        {solve.field, fmt::format("{} unknowns by {}{}: residual {:.1e}, backward error {:.1e}",
                                  with_commas(solve.n_unknowns), solve.solver, steps,
                                  solve.residual.relative, solve.residual.backward_error)});
  }
  for (const EigenRecord& solve : results.eigen_solves) {
    table.rows.push_back(
        {solve.field, fmt::format("{} unknowns by {} on {}: modes by inertia {}, found {}",
                                  with_commas(solve.n_unknowns), solve.eigensolver, solve.solver,
                                  solve.sturm.expected, solve.sturm.found)});
  }
  if (!results.load_cases.empty()) {
    double imbalance = 0;
    for (const StaticResult& result : results.load_cases)
      imbalance = std::max(imbalance, result.imbalance);
    table.rows.push_back(
        {"balance", fmt::format("reactions match the loads to {:.1e} of their size", imbalance)});
  }
  return table;
}

}  // namespace

std::vector<Table> answer_tables(const Case& study, const Run& run) {
  std::vector<Table> tables;
  if (run.effective) tables.push_back(effective_table(*run.effective));
  if (study.kind().finds_modes) tables.push_back(modes_table(study, run.results));
  if (study.kind().responds) tables.push_back(response_table(study, run.results));
  return tables;
}

std::vector<Table> evidence_tables(const Case& study, const Run& run) {
  std::vector<Table> tables;
  if (run.accuracy) tables.push_back(accuracy_table(study, *run.accuracy));
  tables.push_back(checks_table(run.results));
  return tables;
}

std::vector<Table> run_tables(const Case& study, const Run& run) {
  std::vector<Table> tables = {model_table(study, run)};
  const auto add = [&](std::vector<Table> more) {
    std::ranges::move(more, std::back_inserter(tables));
  };
  add(answer_tables(study, run));
  if (study.kind().reports_stresses) {
    const PlaceWords places(run.mesh);
    for (const StaticResult& result : run.results.load_cases)
      add(load_case_tables(study, run, result, places));
  }
  add(evidence_tables(study, run));
  add(verdict_tables(study, run));
  return tables;
}

}  // namespace perfora
