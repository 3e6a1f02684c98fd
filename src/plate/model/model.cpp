#include "plate/model/model.hpp"

#include <algorithm>

namespace perfora {

bool is_loaded(const Model& model, Field field) {
  for (const Support& support : model.supports) {
    for (int c = 0; c < count_of(support.fix); ++c) {
      if (field_of(c) == field && support.fix[c].value_or(0) != 0) return true;
    }
  }
  return std::ranges::any_of(model.load_cases, [&](const LoadCase& load_case) {
    return std::ranges::any_of(load_case.loads,
                               [&](const Load& load) { return acts_on(load, field); });
  });
}

std::vector<Point> marked_points(const Model& model) {
  std::vector<Point> points;
  const auto add = [&](const Place& place) {
    if (place.at && std::ranges::count(points, *place.at) == 0) points.push_back(*place.at);
  };
  for (const Support& support : model.supports) add(support.place);
  for (const AddedMass& mass : model.masses) add(mass.place);
  for (const LoadCase& load_case : model.load_cases) {
    for (const Load& load : load_case.loads) add(load.place);
  }
  return points;
}

}  // namespace perfora
