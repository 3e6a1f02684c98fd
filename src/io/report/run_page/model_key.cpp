#include <fmt/ranges.h>

#include <set>

#include "io/report/model_words.hpp"
#include "io/report/run_page/model_drawing.hpp"
#include "io/report/run_tables.hpp"

namespace perfora {
namespace {

Table sections_table(const Case& study, const UnitNames& unit) {
  const Model& model = study.model;
  Table table{
      fmt::format("Thickness and material; {} theory in bending",
                  model.mindlin ? "Mindlin" : "Kirchhoff"),
      "llrrrrrr",
      {{"", "material", with_unit("thickness", unit.length), with_unit("E", unit.stress), "nu",
        with_unit("density", unit.mass.empty() ? "" : unit.mass + '/' + unit.length + "^3"),
        with_unit("expansion", study.units ? "1/" + temperature_unit(study) : ""),
        with_unit("allowable", unit.stress)}}};
  const auto add = [&](const std::string& name, double thickness, const Material& material) {
    table.rows.push_back({name, material.name.empty() ? "as given" : material.name,
                          quantity(thickness), quantity(material.young), quantity(material.poisson),
                          material.density ? quantity(*material.density) : "",
                          material.expansion ? quantity(*material.expansion) : "",
                          material.allowable ? quantity(*material.allowable) : ""});
  };
  add("plate", model.thickness, model.material);
  for (const Region& region : model.regions) {
    if (!region.thickness && !region.material) continue;
    add(region.name, region.thickness.value_or(model.thickness),
        region.material.value_or(model.material));
  }
  for (const Stiffener& stiffener : model.stiffeners)
    add(stiffener.name, stiffener.profile.thickness, stiffener.material);
  return table;
}

Table stiffeners_key(const Model& model, const UnitNames& unit) {
  Table table{"Stiffeners", "llll", {{"tag", "name", "where", with_unit("section", unit.length)}}};
  for (const Stiffener& stiffener : model.stiffeners) {
    table.rows.push_back({fmt::format("R{}", table.rows.size()), stiffener.name,
                          describe(stiffener.place), describe(stiffener)});
  }
  return table;
}

Table shapes_table(const Case& study, const UnitNames& unit) {
  std::map<std::string_view, Index> n_holes;
  for (const Hole& hole : study.geometry.holes) ++n_holes[hole.group];
  Table table{
      unit.length.empty() ? "Shapes" : fmt::format("Shapes, in {} and degrees", unit.length),
      "lll",
      {{"part", "name", "what"}}};
  for (const DrawnItem& item : study.drawn) {
    const Index count = item.key == "holes" ? n_holes[item.name] : 0;
    table.rows.push_back(
        {item.key, item.name + (count > 1 ? fmt::format(" ({} holes)", with_commas(count)) : ""),
         item.words});
  }
  return table;
}

// An analysis of modes uses the loads of one load case at most.
bool is_used(const LoadCase& load_case, const Case& study) {
  if (!study.kind().finds_modes || study.kind().responds) return true;
  return (study.kind().buckles || study.modes.prestress) &&
         &load_case == &study.model.load_cases.at(study.modes.load_case);
}

Table combinations_table(const Case& study) {
  Table table{"Combinations", "ll", {{"name", "sum"}}};
  for (const LoadCase& load_case : study.model.load_cases) {
    if (!is_used(load_case, study)) continue;
    Names terms;
    terms.reserve(load_case.factors.size());
    for (const auto& [name, factor] : load_case.factors)
      terms.push_back(fmt::format("{:g} × {}", factor, name));
    if (!terms.empty())
      table.rows.push_back({load_case.name, fmt::format("{}", fmt::join(terms, " + "))});
  }
  return table;
}

Table readings_table(const Model& model, const UnitNames& unit) {
  Table table{"Probes and sections", "ll", {{"name", with_unit("where", unit.length)}}};
  for (const Probe& probe : model.probes)
    table.rows.push_back({probe.name, "at " + as_given(probe.at)});
  for (const SectionLine& line : model.sections)
    table.rows.push_back(
        {line.name, fmt::format("from {} to {}", as_given(line.from), as_given(line.to))});
  return table;
}

Table analysis_table(const Case& study, const UnitNames& unit) {
  Table table{
      "Analysis",
      "ll",
      {{"type", study.kind().name + (study.large_deflection ? ", in large deflection" : "")}},
      false};
  const auto add = [&](const char* name, const std::string& words) {
    table.rows.push_back({name, words});
  };
  const std::vector<LoadCase>& cases = study.model.load_cases;
  if (study.kind().responds) {
    const HarmonicOptions& options = study.harmonic;
    Names frequencies;
    frequencies.reserve(options.frequencies.size());
    for (const double frequency : options.frequencies) frequencies.push_back(quantity(frequency));
    add("frequencies", fmt::format("{} {}",
                                   options.range ? quantity(options.range->low) + " to " +
                                                       quantity(options.range->high)
                                                 : list_of(frequencies),
                                   unit.frequency));
    add("damping", fmt::format("{:g}% of critical", 100 * options.damping));
    add("amplitudes", "the loads" + of_load_case(cases.front()));
  }
  if (study.kind().buckles || study.modes.prestress)
    add(study.kind().buckles ? "factors on" : "prestress",
        "the loads" + of_load_case(cases.at(study.modes.load_case)));
  if (study.modes.lumped) add("mass", "lumped");
  if (const std::optional<LargeDeflection>& rest = study.large_deflection) {
    if (rest->mode > 0)
      add("imperfection", fmt::format("buckling mode {}, with an amplitude of {}", rest->mode,
                                      quantity(rest->amplitude, unit.length)));
    if (!rest->shape.is_zero()) add("imperfection", "w = " + describe(rest->shape, unit.length));
  }
  Names design;
  for (const LoadCase& load_case : cases) {
    if (load_case.in_design) design.push_back(load_case.name);
  }
  if (design.size() < cases.size()) add("the checks cover", list_of(design));
  return table;
}

}  // namespace

std::vector<Named<const Load*>> distinct_loads(const Case& study) {
  std::vector<Named<const Load*>> loads;
  std::set<std::string_view> seen;
  for (const LoadCase& load_case : study.model.load_cases) {
    if (!is_used(load_case, study)) continue;
    for (const Load& load : load_case.loads) {
      // Its key, "load_cases.NAME.0", names the load case that a combination took it from.
      const std::vector<std::string_view> key = split(load.place.key, '.');
      if (seen.insert(load.place.key).second)
        loads.push_back({key.size() > 2 ? std::string(key[1]) : "", &load});
    }
  }
  return loads;
}

std::vector<Table> model_key(const Case& study, const Mesh& mesh) {
  const UnitNames unit(study);
  Table key{"Supports and loads",
            "llll",
            {{"tag", "name or load case", with_unit("where", unit.length), "what"}}};
  for (const Support& support : study.model.supports) {
    key.rows.push_back({fmt::format("S{}", key.rows.size()), support.name, describe(support.place),
                        describe(support, study, mesh)});
  }
  int number = 0;
  for (const auto& [name, load] : distinct_loads(study)) {
    key.rows.push_back({fmt::format("L{}", ++number), name,
                        load->is<Settlement>() ? "" : describe(load->place),
                        describe(*load, study)});
  }
  number = 0;
  const std::string per_area = " per " + (unit.area.empty() ? "unit area" : unit.area);
  for (const AddedMass& mass : study.model.masses) {
    key.rows.push_back(
        {fmt::format("M{}", ++number), "", describe(mass.place),
         "mass " + quantity(mass.amount, unit.mass) + (mass.per_area ? per_area : "")});
  }
  if (!study.model.masses.empty()) key.heading = "Supports, loads and masses";
  std::vector<Table> tables = without_empty(
      {shapes_table(study, unit), sections_table(study, unit), stiffeners_key(study.model, unit),
       key, combinations_table(study), readings_table(study.model, unit)});
  if (Table analysis = analysis_table(study, unit);
      analysis.rows.size() > 1 || study.large_deflection)
    tables.push_back(std::move(analysis));
  return tables;
}

}  // namespace perfora
