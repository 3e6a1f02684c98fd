#include "io/report/model_words.hpp"

#include "io/report/words.hpp"

namespace perfora {
namespace {

std::string movements(const ByComponent& by, const UnitNames& unit) {
  Names parts;
  for (int c = 0; c < count_of(by); ++c) {
    if (!by[c]) continue;
    const std::string own = *by[c] == 0 ? "" : is_rotation(c) ? "rad" : unit.length;
    parts.push_back(fmt::format("{} = {}", component_names[c], quantity(*by[c], own)));
  }
  return list_of(parts);
}

// A spring's stiffness is a total, or that of a unit of length or of area.
std::string spring_unit(const Support& support, int component, const UnitNames& unit,
                        const Mesh& mesh) {
  if (unit.length.empty()) return "";
  std::string total = is_rotation(component) ? unit.moment + "/rad" : unit.line_force;
  const Names& on = support.place.on;
  if (support.per_hole || on.empty() || mesh.point_groups.contains(on.front())) return total;
  const bool is_area =
      on.front() == "plate" || std::ranges::count(zones_named(mesh.parts, on), true) > 0;
  return total + " per " + (is_area ? unit.area : unit.length);
}

std::string amount(const Magnitude& part, const std::string& unit = "") {
  return describe(part, unit);
}

std::string amount(const Magnitudes& vector, const std::string& unit) {
  return fmt::format("({}, {}, {}){}{}", amount(vector[0]), amount(vector[1]), amount(vector[2]),
                     unit.empty() ? "" : " ", unit);
}

}  // namespace

std::string describe(const Magnitude& magnitude, const std::string& unit) {
  const std::string number =
      magnitude.formula ? '[' + magnitude.text + ']' : fmt::format("{:.6g}", magnitude.constant);
  return unit.empty() ? number : number + ' ' + unit;
}

std::string of_load_case(const LoadCase& load_case) {
  return load_case.name.empty() ? "" : fmt::format(" of \"{}\"", load_case.name);
}

std::string temperature_unit(const Case& study) {
  if (!study.units) return "";
  return study.units->kelvins == 1 ? "K" : "°F";
}

std::string unit_at(std::string_view path, const Case& study) {
  const UnitNames unit(study);
  const std::vector<std::pair<std::string, std::string_view>> keys_by_unit = {
      {unit.length,
       "thickness diameter size hole_size center corner corner_radius radii pitch margin "
       "length width height flange_width flange_thickness points at amplitude deflection"},
      {unit.stress,
       "E allowable pressure traction normal_traction von_mises membrane membrane_plus_bending"},
      {unit.force, "force"},
      {unit.line_force, "line_force"},
      {unit.mass, "mass"},
      {unit.frequency, "frequency frequencies range"},
      {"degrees", "angle"},
      {temperature_unit(study), "temperature mean difference"}};
  std::vector<std::string_view> parts = split(path, '.');
  while (parts.size() > 1 && parse_number(parts.back())) parts.pop_back();
  for (const auto& [name, keys] : keys_by_unit) {
    if (!parts.empty() && std::ranges::count(split(keys, ' '), parts.back()) > 0) return name;
  }
  return "";
}

std::string as_given(Point p) { return fmt::format("({:.10g}, {:.10g})", p.x + 0.0, p.y + 0.0); }

std::string describe(const Place& place) {
  if (place.diameter)
    return fmt::format("a disc of diameter {} at {}", quantity(*place.diameter),
                       as_given(*place.at));
  if (place.at) return "at " + as_given(*place.at);
  return place.on.empty() ? "the whole plate" : list_of(place.on);
}

std::string describe(const Support& support, const Case& study, const Mesh& mesh) {
  const UnitNames unit(study);
  Names parts;
  if (support.symmetry || support.clamped) {
    parts.emplace_back(support.symmetry ? "symmetry" : "clamped");
  } else if (support.pushes == un) {
    parts.emplace_back("pin");
  } else if (support.fix != ByComponent{}) {
    parts.push_back(movements(support.fix, unit));
  }
  for (int c = 0; c < count_of(component_names); ++c) {
    if (const std::optional<double> stiffness = support.spring[c]) {
      parts.push_back(fmt::format("spring of {} in {}{}",
                                  quantity(*stiffness, spring_unit(support, c, unit, mesh)),
                                  component_names[c], support.per_hole ? " for each hole" : ""));
    }
  }
  if (support.pushes) parts.emplace_back("only pushes");
  if (support.offset != ByComponent{}) parts.push_back("offset " + movements(support.offset, unit));
  return list_of(parts);
}

std::string describe(const Stiffener& stiffener) {
  constexpr std::array sides = {"on the top face", "on the bottom face", "on the mid-plane"};
  const Profile& p = stiffener.profile;
  std::string section = fmt::format("flat {} x {}", quantity(p.height), quantity(p.thickness));
  if (p.shape == Profile::Shape::tee) {
    section = fmt::format("tee {} x {} with a flange {} x {}", quantity(p.height),
                          quantity(p.thickness), quantity(p.width), quantity(p.flange_thickness));
  } else if (p.shape == Profile::Shape::box) {
    section = fmt::format("box {} x {} x {}", quantity(p.height), quantity(p.width),
                          quantity(p.thickness));
  }
  return section + ' ' + sides.at(static_cast<std::size_t>(stiffener.side));
}

std::string describe(const Load& load, const Case& study) {
  const UnitNames unit(study);
  const std::string acceleration = unit.length.empty() ? "" : unit.length + "/s^2";
  return std::visit(
      ByKind{
          [&](const Pressure& own) {
            return "pressure " + amount(own.stress, unit.stress) +
                   (own.plugged ? ", holes plugged" : "");
          },
          [&](const Gravity& own) { return "gravity " + amount(own.acceleration, acceleration); },
          [&](const Temperature& own) {
            return "temperature rise " + amount(own.mean, temperature_unit(study)) +
                   ", top minus bottom " + amount(own.difference, temperature_unit(study));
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
                   (own.through ? " through " + as_given(*own.through) : "") +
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
            return fmt::format("settlement of {}: {}", list_of(own.supports),
                               movements(own.by, unit));
          }},
      load.action);
}

}  // namespace perfora
