#include <set>

#include "io/report/run_page/model_drawing.hpp"
#include "io/report/run_tables.hpp"

namespace perfora {
namespace {

std::string where(const Place& place) {
  if (place.at) return "at " + to_string(*place.at);
  return place.on.empty() ? "the whole plate" : list_of(place.on);
}

std::string what(const Support& support) {
  if (support.symmetry) return "symmetry";
  if (support.clamped) return "clamped";
  Names parts;
  for (std::size_t c = 0; c < component_names.size(); ++c) {
    if (const std::optional<double> fixed = support.fix[c])
      parts.push_back(fmt::format("{} = {}", component_names[c], quantity(*fixed)));
    if (const std::optional<double> stiffness = support.spring[c])
      parts.push_back(fmt::format("spring of {} in {}", quantity(*stiffness), component_names[c]));
  }
  return list_of(parts);
}

std::string what(const Load& load, const UnitNames& unit) {
  const auto amount = [&](int first, int count, const std::string& in) {
    Names parts;
    for (const Magnitude& part : std::span(load.value).subspan(first, count))
      parts.push_back(part.formula ? "f(x, y)" : fmt::format("{:.6g}", part.constant));
    return (count > 1 ? '(' + list_of(parts) + ')' : parts[0]) + (in.empty() ? "" : ' ' + in);
  };
  switch (load.kind) {
    case Load::Kind::pressure:
      return "pressure " + amount(0, 1, unit.stress) + (load.plugged ? ", holes plugged" : "");
    case Load::Kind::gravity:
      return "gravity " + amount(0, 3, unit.length.empty() ? "" : unit.length + "/s^2");
    case Load::Kind::temperature:
      return "temperature rise " + amount(0, 1, "") + ", top minus bottom " + amount(1, 1, "");
    case Load::Kind::traction:
      return "traction " + amount(0, 2, unit.stress);
    case Load::Kind::normal_traction:
      return "normal traction " + amount(0, 1, unit.stress);
    case Load::Kind::line_force:
      return "line force " + amount(0, 3, unit.line_force);
    case Load::Kind::force:
      return "total force " + amount(0, 3, unit.force) + (load.bearing ? ", from a pin" : "");
    case Load::Kind::bending_moment:
      return "bending moment " + amount(0, 1, unit.line_moment);
    case Load::Kind::point:
      break;
  }
  return "force " + amount(0, 3, unit.force) + ", moment " + amount(3, 3, unit.moment);
}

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
    key.rows.push_back(
        {fmt::format("S{}", key.rows.size()), support.name, where(support.place), what(support)});
  }
  int number = 0;
  for (const auto& [name, load] : distinct_loads(study.model))
    key.rows.push_back({fmt::format("L{}", ++number), name, where(load->place), what(*load, unit)});
  if (key.rows.size() == 1) return {sections_table(study.model, unit)};
  return {key, sections_table(study.model, unit)};
}

}  // namespace perfora
