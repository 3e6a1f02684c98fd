#include "plate/system/supports/corners.hpp"

namespace perfora {
namespace {

// After Williams (1952): the widest angle in the metal, in degrees, that is regular. Only that of a
// clamped and a free edge depends much on ν; in plane stress it is given here for ν = 0.
struct WidestRegular {
  Fixity first;
  Fixity second;
  double in_plane_stress;
  double in_kirchhoff;
};

constexpr std::array<WidestRegular, 6> widest_regular = {{
    {Fixity::free, Fixity::free, 180, 180},
    {Fixity::free, Fixity::hinged, 128.7, 90},
    {Fixity::free, Fixity::clamped, 90, 95.3},
    {Fixity::hinged, Fixity::hinged, 90, 90},
    {Fixity::hinged, Fixity::clamped, 90, 128.7},
    {Fixity::clamped, Fixity::clamped, 180, 180},
}};

// Within so much of a regular angle, halving the cells adds under 1% to the stress.
constexpr double angle_slack = 1 * degree;

}  // namespace

EdgeFixities::EdgeFixities(const Model& model, const std::vector<NamedParts>& named, double soft)
    : model_(model), soft_(soft) {
  labels_.reserve(named.size());
  for (const NamedParts& parts : named) labels_.push_back(parts.labels);
}

Fixity EdgeFixities::at(Index label, Field field, Point tangent) const {
  Support all;
  for (std::size_t s = 0; s < labels_.size(); ++s) {
    if (!labels_[s][label]) continue;
    const Support& support = model_.supports[s];
    all.symmetry = all.symmetry || support.symmetry;
    for (int c = 0; c < count_of(all.fix); ++c) {
      if (support.fix[c] || support.spring[c] > (c == w ? soft_ : 0)) all.fix[c] = 0;
    }
  }
  return all.kind(field, tangent);
}

Corner unfolded(const Corner& corner) {
  if (!corner.has(Fixity::symmetry) || corner.before == corner.after) return corner;
  const Fixity other = corner.before == Fixity::symmetry ? corner.after : corner.before;
  return {other, other, 2 * corner.angle, corner.poisson};
}

bool is_singular(const Corner& corner, CornerTheory theory) {
  const Corner whole = unfolded(corner);
  if (whole.before == whole.after && std::abs(whole.angle - pi) < 2 * angle_slack) return false;
  // Two symmetry planes have the roots of two hinges.
  if (whole.has(Fixity::symmetry))
    return is_singular({Fixity::hinged, Fixity::hinged, whole.angle}, theory);
  const Fixity first = std::min(whole.before, whole.after);
  const Fixity second = std::max(whole.before, whole.after);
  const bool in_plane = theory == CornerTheory::plane_stress;
  if (in_plane && first == Fixity::free && second == Fixity::clamped && whole.poisson > 0)
    return whole.angle > std::asin(1 / std::sqrt(1 + whole.poisson)) + angle_slack;
  for (const WidestRegular& row : widest_regular) {
    if (row.first != first || row.second != second) continue;
    return whole.angle > (in_plane ? row.in_plane_stress : row.in_kirchhoff) * degree + angle_slack;
  }
  return true;  // nothing is known of an oblique support
}

bool is_singular(const Corner& corner, Field field, bool mindlin) {
  return ((field == membrane || mindlin) && is_singular(corner, CornerTheory::plane_stress)) ||
         (field == bending && is_singular(corner, CornerTheory::kirchhoff));
}

}  // namespace perfora
