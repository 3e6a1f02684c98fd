#include <set>

#include "io/report/run_page/model_drawing.hpp"
#include "io/report/run_tables.hpp"

namespace perfora {
namespace {

std::string where(const Place& place) {
  if (place.at) return "at " + to_string(*place.at);
  return place.on.empty() ? "the whole plate" : list_of(place.on);
}

std::string movements(const ByComponent& by) {
  Names parts;
  for (std::size_t c = 0; c < by.size(); ++c) {
    if (by[c]) parts.push_back(fmt::format("{} = {}", component_names[c], quantity(*by[c])));
  }
  return list_of(parts);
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

std::string amount(const Magnitude& part, const std::string& unit = "") {
  const std::string number = part.formula ? "f(x, y)" : fmt::format("{:.6g}", part.constant);
  return unit.empty() ? number : number + ' ' + unit;
}

std::string amount(const Magnitudes& vector, const std::string& unit) {
  return fmt::format("({}, {}, {}){}{}", amount(vector[0]), amount(vector[1]), amount(vector[2]),
                     unit.empty() ? "" : " ", unit);
}

std::string what(const Load& load, const UnitNames& unit) {
  const std::string acceleration = unit.length.empty() ? "" : unit.length + "/s^2";
  return std::visit(
      ByKind{
          [&](const Pressure& own) {
            return "pressure " + amount(own.stress, unit.stress) +
                   (own.plugged ? ", holes plugged" : "");
          },
          [&](const Gravity& own) { return "gravity " + amount(own.acceleration, acceleration); },
          [&](const Temperature& own) {
            return "temperature rise " + amount(own.mean) + ", top minus bottom " +
                   amount(own.difference);
          },
          [&](const Traction& own) { return "traction " + amount(own.stress, unit.stress); },
          [&](const NormalTraction& own) {
            return "normal traction " + amount(own.stress, unit.stress);
          },
          [&](const LineForce& own) {
            return "line force " + amount(own.per_length, unit.line_force);
          },
          [&](const TotalForce& own) {
            return "total force " + amount(own.force, unit.force) +
                   (own.bearing ? ", from a pin" : "");
          },
          [&](const EdgeMoment& own) {
            return "bending moment " + amount(own.per_length, unit.line_moment);
          },
          [&](const PointForce& own) {
            return "force " + amount(own.force, unit.force) + ", moment " +
                   amount(own.moment, unit.moment);
          },
          [&](const Settlement& own) {
            return fmt::format("settlement of {}: {}", list_of(own.supports), movements(own.by));
          }},
      load.action);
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
  number = 0;
  for (const AddedMass& mass : study.model.masses) {
    key.rows.push_back(
        {fmt::format("M{}", ++number), "", where(mass.place),
         "mass " + quantity(mass.amount, unit.mass) + (mass.per_area ? " for a unit area" : "")});
  }
  if (key.rows.size() == 1) return {sections_table(study.model, unit)};
  return {key, sections_table(study.model, unit)};
}

}  // namespace perfora
