#include "plate/study/sizes/grading.hpp"

#include <set>

#include "plate/system/zones.hpp"
#include "shape/mesh/boundary.hpp"

namespace perfora {
namespace {

// Of the far size, at a corner that would else spoil the deflections everywhere.
constexpr PerField<double> rough_fraction = {0.05, 0.01};
// Triangles of that size would leave a deflection 0.5% low.
constexpr double triangles_finer = 3;

// Of the size round any other singular joint, so that a regular peak beside it stands clear.
constexpr double joint_fraction = 0.1;
// Likewise at a notch in Kirchhoff's theory, whose peak lies a fiftieth of its radius from a clamp.
constexpr double notch_fraction = 0.02;
// More joints than this belong to a pattern, whose mesh they would multiply.
constexpr std::size_t most_joints = 100;

// Between hinges that are nearly in line, no grading would help.
bool spoils_deflections(const Corner& corner, Field field) {
  constexpr double narrowest = 95 * degree;
  constexpr double nearly_straight = 9.5 * degree;
  const Corner whole = unfolded(corner);
  const bool alike = whole.before == whole.after;
  if (alike && (whole.has(Fixity::free) || std::abs(whole.angle - pi) < nearly_straight))
    return false;
  return whole.angle > narrowest && is_singular(corner, field, false);
}

bool bends_differently(const Curve& before, const Curve& after) {
  const double a = before.curvature(1);
  const double b = after.curvature(0);
  return std::abs(a - b) > std::max(std::abs(a), std::abs(b)) / 2;
}

// Grades the rough corners of the metal's edge, and adds the other singular vertices to `joints`.
void grade_corners(MeshRules& rules, const Case& study, const Domain& domain,
                   const EdgeFixities& fixities, Field field, std::set<Index>& joints) {
  const Model& model = study.model;
  const std::vector<Section> sections = sections_of_zones(domain.parts, model).sections;
  std::vector<const Border*> arriving(domain.vertices.size());
  for (const Border& border : domain.borders) {
    if (border.right == no_metal) arriving[border.to] = &border;
  }
  for (const Border& border : domain.borders) {
    if (border.right != no_metal) continue;
    const Border& before = *arriving[border.from];
    const Point in = before.curve.tangent(1);
    const Point out = border.curve.tangent(0);
    const Corner corner{fixities.at(before.label, field, in), fixities.at(border.label, field, out),
                        pi - angle_between(in, out), sections[border.left].poisson};
    if (spoils_deflections(corner, field)) {
      rules.fine_points.push_back(
          {border.curve.from, rough_fraction[field] / (rules.triangles ? triangles_finer : 1)});
    }
    const bool curvature_tells = std::abs(corner.angle - pi) < least_kink &&
                                 turns_with_edge(corner.before) &&
                                 bends_differently(before.curve, border.curve);
    if (corner.before == Fixity::free && corner.after == Fixity::free) continue;  // see SizeField
    // A hole's own peak may lie just beside its corner on a support. So may the plate's, where only
    // Mindlin's theory is singular, since Kirchhoff's is then nearly so.
    const auto on_hole = [&](const Border& side) {
      return domain.parts.labels[side.label].opening >= 0;
    };
    const bool peaks_in_bending = study.kind().reports_stresses && field == bending;
    const bool in_mindlin = is_singular(corner, field, true);
    const bool ends_hinge = corner.has(Fixity::free) && corner.has(Fixity::hinged);
    const bool is_notch = on_hole(before) || on_hole(border);
    const bool is_nearly_singular = in_mindlin && peaks_in_bending && !model.mindlin;
    const bool notch_tells = is_notch && (in_mindlin || (peaks_in_bending && ends_hinge));
    if (curvature_tells || notch_tells || is_nearly_singular) joints.insert(border.from);
    if (is_notch && is_nearly_singular && has_few_holes(domain.parts) && !study.mesh.size)
      rules.fine_joints.push_back({border.curve.from, notch_fraction});
  }
}

// Adds the vertices where a border between two sections, or of a held region, ends or kinks.
void add_joints_of_regions(const Model& model, const Domain& domain, std::set<Index>& joints) {
  const std::vector<Section> sections = sections_of_zones(domain.parts, model).sections;
  const std::vector<NamedParts> named = resolve_supports(domain.parts, model);
  const auto differ = [&](Index a, Index b) {
    for (std::size_t s = 0; s < named.size(); ++s) {
      const std::vector<bool>& zones = named[s].zones;
      if (!zones.empty() && zones[a] != zones[b] && model.supports[s].fix != ByComponent{})
        return true;
    }
    return stiffness_differs(sections[a], sections[b]);
  };
  std::map<Index, std::vector<Point>> leaving;  // the borders' directions, by vertex
  for (const Border& border : domain.borders) {
    if (border.right == no_metal || !differ(border.left, border.right)) continue;
    leaving[border.from].push_back(border.curve.tangent(0));
    leaving[border.to].push_back(-border.curve.tangent(1));
  }
  for (const auto& [vertex, ways] : leaving) {
    if (ways.size() != 2 || norm(ways[0] + ways[1]) > least_kink) joints.insert(vertex);
  }
}

// Adds the vertices where a line meets a hole. Whatever acts along the line ends there in a point.
void add_joints_of_lines(const Domain& domain, std::set<Index>& joints) {
  std::vector<bool> on_hole(domain.vertices.size());
  for (const Border& border : domain.borders) {
    if (border.right == no_metal && domain.parts.labels[border.label].opening >= 0)
      on_hole[border.from] = true;
  }
  for (const Border& border : domain.borders) {
    if (border.right == no_metal || border.label < 0) continue;
    for (const Index vertex : {border.from, border.to}) {
      if (on_hole[vertex]) joints.insert(vertex);
    }
  }
}

}  // namespace

void grade_joints(MeshRules& rules, const Case& study, const Domain& domain,
                  const EdgeFixities& fixities) {
  std::set<Index> joints;
  for (const Field field : both_fields) {
    if (study.fields()[field]) grade_corners(rules, study, domain, fixities, field, joints);
  }
  add_joints_of_regions(study.model, domain, joints);
  if (study.kind().reports_stresses && has_few_holes(domain.parts))
    add_joints_of_lines(domain, joints);
  if (study.mesh.size || joints.size() > most_joints) return;
  for (const Index vertex : joints)
    rules.fine_joints.push_back({domain.vertices[vertex], joint_fraction});
}

}  // namespace perfora
