#include <set>

#include "io/report/model_words.hpp"
#include "io/report/run_page/model_drawing.hpp"
#include "io/report/run_tables.hpp"

namespace perfora {
namespace {

Table sections_table(const Model& model, const UnitNames& unit) {
  Table table{fmt::format("Thickness and material; {} theory in bending",
                          model.mindlin ? "Mindlin" : "Kirchhoff"),
              "lrrrrr",
              {{"", with_unit("thickness", unit.length), with_unit("E", unit.stress), "nu",
                with_unit("density", unit.mass.empty() ? "" : unit.mass + '/' + unit.length + "^3"),
                with_unit("allowable", unit.stress)}}};
  const auto add = [&](const std::string& name, double thickness, const Material& material) {
    table.rows.push_back({name, quantity(thickness), quantity(material.young),
                          quantity(material.poisson),
                          material.density ? quantity(*material.density) : "",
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

}  // namespace

std::vector<Named<const Load*>> distinct_loads(const Model& model) {
  std::vector<Named<const Load*>> loads;
  std::set<std::string_view> seen;
  for (const LoadCase& load_case : model.load_cases) {
    for (const Load& load : load_case.loads) {
      if (seen.insert(load.place.key).second) loads.push_back({load_case.name, &load});
    }
  }
  return loads;
}

std::vector<Table> model_key(const Case& study) {
  const UnitNames unit(study);
  Table key{"Supports and loads", "llll", {{"tag", "name or load case", "where", "what"}}};
  for (const Support& support : study.model.supports) {
    key.rows.push_back({fmt::format("S{}", key.rows.size()), support.name, describe(support.place),
                        describe(support)});
  }
  int number = 0;
  for (const auto& [name, load] : distinct_loads(study.model)) {
    key.rows.push_back({fmt::format("L{}", ++number), name,
                        load->is<Settlement>() ? "" : describe(load->place),
                        describe(*load, unit)});
  }
  number = 0;
  for (const AddedMass& mass : study.model.masses) {
    key.rows.push_back(
        {fmt::format("M{}", ++number), "", describe(mass.place),
         "mass " + quantity(mass.amount, unit.mass) + (mass.per_area ? " for a unit area" : "")});
  }
  if (!study.model.masses.empty()) key.heading = "Supports, loads and masses";
  std::vector<Table> tables = {key, stiffeners_key(study.model, unit),
                               sections_table(study.model, unit)};
  std::erase_if(tables, [](const Table& table) { return table.rows.size() < 2; });
  return tables;
}

}  // namespace perfora
