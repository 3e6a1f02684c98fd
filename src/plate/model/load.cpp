#include "plate/model/load.hpp"

#include "core/types.hpp"

#include <algorithm>

namespace perfora {

PerField<std::vector<Magnitude>> magnitudes_of(const Load& load) {
  using Lists = PerField<std::vector<Magnitude>>;
  const auto in_and_across = [](const Magnitudes& force) {
    return Lists{{{force[0], force[1]}, {force[2]}}};
  };
  const auto in_field = [](Field field, const Magnitude& scalar) {
    Lists lists;
    lists[field].push_back(scalar);
    return lists;
  };
  return std::visit(
      ByKind{[&](const Pressure& p) { return in_field(bending, p.stress); },
             [&](const Gravity& g) { return in_and_across(g.acceleration); },
             [&](const Temperature& t) {
               Lists lists = in_field(membrane, t.mean);
               lists[bending].push_back(t.difference);
               return lists;
             },
             [&](const Traction& t) { return in_and_across(t.stress); },
             [&](const NormalTraction& t) { return in_field(membrane, t.stress); },
             [&](const LineForce& f) { return in_and_across(f.per_length); },
             [&](const TotalForce& f) { return in_and_across(f.force); },
             [&](const EdgeMoment& m) { return in_field(bending, m.per_length); },
             [&](const PointForce& p) {
               Lists lists = in_and_across(p.force);
               lists[membrane].push_back(p.moment[2]);
               lists[bending].insert(lists[bending].end(), {p.moment[0], p.moment[1]});
               return lists;
             },
             [&](const Settlement& s) {
               Lists lists;
               for (int c = 0; c < count_of(s.by); ++c)
                 lists[field_of(c)].push_back({s.by[c].value_or(0)});
               return lists;
             }},
      load.action);
}

bool acts_on(const Load& load, Field field) {
  return load.factor != 0 && !std::ranges::all_of(magnitudes_of(load)[field], &Magnitude::is_zero);
}

bool has_formula(const Load& load) {
  for (const std::vector<Magnitude>& magnitudes : magnitudes_of(load)) {
    for (const Magnitude& magnitude : magnitudes) {
      if (magnitude.formula) return true;
    }
  }
  return false;
}

}  // namespace perfora
