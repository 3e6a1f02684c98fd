#include "io/report/model_words.hpp"

#include "io/report/run_tables.hpp"

namespace perfora {
namespace {

std::string movements(const ByComponent& by) {
  Names parts;
  for (std::size_t c = 0; c < by.size(); ++c) {
    if (by[c]) parts.push_back(fmt::format("{} = {}", component_names[c], quantity(*by[c])));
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

}  // namespace

std::string describe(const Place& place) {
  if (place.diameter)
    return fmt::format("a disc of diameter {} at {}", quantity(*place.diameter),
                       to_string(*place.at));
  if (place.at) return "at " + to_string(*place.at);
  return place.on.empty() ? "the whole plate" : list_of(place.on);
}

std::string describe(const Support& support) {
  Names parts;
  if (support.symmetry || support.clamped) {
    parts.emplace_back(support.symmetry ? "symmetry" : "clamped");
  } else if (support.pushes == un) {
    parts.emplace_back("pin");
  } else if (support.fix != ByComponent{}) {
    parts.push_back(movements(support.fix));
  }
  for (std::size_t c = 0; c < component_names.size(); ++c) {
    if (const std::optional<double> stiffness = support.spring[c]) {
      parts.push_back(fmt::format("spring of {} in {}{}", quantity(*stiffness), component_names[c],
                                  support.per_hole ? " for each hole" : ""));
    }
  }
  if (support.pushes) parts.emplace_back("only pushes");
  if (support.offset != ByComponent{}) parts.push_back("offset " + movements(support.offset));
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

std::string describe(const Load& load, const UnitNames& unit) {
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
                   (own.through ? " through " + to_string(*own.through) : "") +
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

}  // namespace perfora
