#include "io/report/check_tables.hpp"

#include <fmt/ranges.h>

#include "io/report/load_case_tables.hpp"
#include "io/report/model_words.hpp"
#include "io/report/run_tables.hpp"

namespace perfora {
namespace {

Table sizes_table(const Case& study, const Run& run) {
  Table table{"What set the elements' sizes",
              "lrrl",
              {{"rule", "elements", with_unit("smallest", UnitNames(study).length), "from"}}};
  for (const SizeShare& size : run.size_shares) {
    table.rows.push_back({size.rule, fmt::format("{:.1f}%", 100 * size.share),
                          fmt::format("{:.3g}", size.smallest), size.meaning});
  }
  return table;
}

// "4 holes, length 125.66 mm"
std::string extent_of(const SupportExtent& extent, const UnitNames& unit) {
  Names parts;
  const auto add_count = [&](Index count, std::string_view noun) {
    if (count > 0)
      parts.push_back(fmt::format("{} {}{}", with_commas(count), noun, count > 1 ? "s" : ""));
  };
  add_count(extent.n_points, "point");
  add_count(extent.n_holes, "hole");
  if (extent.length > 0) parts.push_back("length " + quantity(extent.length, unit.length));
  if (extent.area > 0) parts.push_back("area " + quantity(extent.area, unit.area));
  return list_of(parts);
}

Table supports_table(const Case& study, const Mesh& mesh, const Inventory& inventory) {
  Table table{"Supports", "llll", {{"", "where", "as modelled", "what"}}};
  for (std::size_t s = 0; s < inventory.supports.size(); ++s) {
    const Support& support = study.model.supports[s];
    table.rows.push_back({support.name, describe(support.place),
                          extent_of(inventory.supports[s], UnitNames(study)),
                          describe(support, study, mesh)});
  }
  return table;
}

Table totals_table(const Case& study, const Run& run) {
  std::vector<Named<Resultant>> totals = run.inventory.totals;
  for (Named<Resultant>& total : totals) {
    if (total.name.empty()) total.name = "loads";
  }
  const Fields loaded = {is_loaded(study.model, membrane), is_loaded(study.model, bending)};
  return resultants_table("Total loads", totals, loaded, run.inventory.load_size / 100, run.mesh,
                          UnitNames(study));
}

}  // namespace

std::vector<Table> check_tables(const Case& study, const Run& run) {
  Table table = model_table(study, run);
  const Index n_nodes = run.inventory.solved_nodes;
  if (run.inventory.condensed_holes > run.mesh.condensed.holes) {
    table.rows.push_back(
        {"junction elements", fmt::format("for {} holes in a run, in place of this mesh",
                                          with_commas(run.inventory.condensed_holes))});
  }
  table.rows.push_back(
      {"boundaries", fmt::format("{}", fmt::join(boundary_names(run.mesh.parts), ", "))});
  if (const Names regions = region_names(run.mesh.parts); !regions.empty())
    table.rows.push_back({"regions", list_of(regions)});
  for (const Field field : both_fields) {
    if (study.fields()[field] && !couples_fields(study.model))
      table.rows.push_back(
          {std::string(field_names[field]), with_commas(3LL * n_nodes) + " unknowns"});
  }
  if (couples_fields(study.model))
    table.rows.push_back({"coupled", with_commas(6LL * n_nodes) + " unknowns"});
  table.rows.push_back(
      {"memory", fmt::format("about {} for a run", format_bytes(estimate_memory(study, n_nodes)))});
  return without_empty({table, sizes_table(study, run),
                        supports_table(study, run.mesh, run.inventory), totals_table(study, run)});
}

}  // namespace perfora
