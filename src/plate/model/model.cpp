#include "plate/model/model.hpp"

#include <algorithm>

namespace perfora {

Fixity Support::kind(Field field, Point tangent) const {
  constexpr double parallel = 1e-3;  // in radians; a mesh file's coordinates have few digits
  const Point normal = left_of(tangent);
  std::vector<Point> held;
  const auto add = [&](Component c, Point direction) {
    if (field_of(c) == field && (fix[c] || spring[c])) held.push_back(direction);
  };
  if (symmetry) held.push_back(normal);
  add(u, {1, 0});
  add(v, {0, 1});
  add(un, normal);
  add(ut, tangent);
  add(rt, normal);
  add(w, tangent);
  add(ry, {1, 0});
  add(rx, {0, 1});
  const auto all_along = [&](Point axis) {
    return std::ranges::all_of(held, [&](Point d) { return std::abs(cross(d, axis)) < parallel; });
  };
  if (held.empty()) return Fixity::free;
  if (all_along(normal)) return Fixity::symmetry;
  if (all_along(tangent)) return Fixity::hinged;
  return all_along(held.front()) ? Fixity::oblique : Fixity::clamped;
}

bool couples_fields(const Model& model) {
  return std::ranges::any_of(model.stiffeners, &Stiffener::is_offset);
}

bool has_contacts(const Model& model) {
  return std::ranges::any_of(model.supports, [](const Support& s) { return s.pushes.has_value(); });
}

Fields needed_for(const Model& model, Fields wanted) {
  return couples_fields(model) && wanted != Fields{} ? Fields{true, true} : wanted;
}

bool is_loaded(const Model& model, Field field) {
  for (const Support& support : model.supports) {
    for (int c = 0; c < count_of(support.fix); ++c) {
      if (field_of(c) == field && support.movement(c) != 0) return true;
    }
  }
  return std::ranges::any_of(model.load_cases, [&](const LoadCase& load_case) {
    return std::ranges::any_of(load_case.loads,
                               [&](const Load& load) { return acts_on(load, field); });
  });
}

std::vector<Place> places_at_points(const Model& model) {
  std::vector<Place> places;
  const auto add = [&](const Place& place) {
    if (place.at) places.push_back(place);
  };
  for (const Support& support : model.supports) add(support.place);
  for (const AddedMass& mass : model.masses) add(mass.place);
  for (const LoadCase& load_case : model.load_cases) {
    for (const Load& load : load_case.loads) add(load.place);
  }
  return places;
}

std::vector<Point> marked_points(const Model& model) {
  std::vector<Point> points;
  for (const Place& place : places_at_points(model)) {
    if (!place.diameter && std::ranges::count(points, *place.at) == 0) points.push_back(*place.at);
  }
  return points;
}

}  // namespace perfora
