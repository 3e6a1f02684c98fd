#include "plate/study/mesh_rules.hpp"

#include "plate/study/line_rules.hpp"
#include "plate/system/supports/corners.hpp"
#include "plate/system/zones.hpp"
#include "solvers/eigenvalues/checked_eigensolve.hpp"

namespace perfora {
namespace {

Section plain_section(const Model& model) {
  return {model.thickness, model.material.young, model.material.poisson,
          model.material.density.value_or(0)};
}

std::vector<NamedParts> parts_of_supports(const Model& model, const Parts& parts) {
  std::vector<NamedParts> named;
  named.reserve(model.supports.size());
  for (const Support& support : model.supports)
    named.push_back(resolve_names(parts, model.regions, support.place, wanted_by(support)));
  return named;
}

EdgeFixities fixities_of(const Model& model, const Domain& domain) {
  // A stiffer spring gives way only over a tenth of the span.
  const double soft = 1e3 * plain_section(model).rigidity() / std::pow(domain.gross_area, 1.5);
  return {model, parts_of_supports(model, domain.parts), soft};
}

// Whether the solution is so rough at a supported corner that it would spoil the deflections
// everywhere. Between hinges that are nearly in line, no grading would help.
bool spoils_deflections(const Corner& corner, CornerTheory theory) {
  constexpr double narrowest = 95 * degree;
  constexpr double nearly_straight = 9.5 * degree;
  const Corner whole = unfolded(corner);
  const bool alike = whole.before == whole.after;
  if (alike && (whole.has(Fixity::free) || std::abs(whole.angle - pi) < nearly_straight))
    return false;
  return whole.angle > narrowest && is_singular(corner, theory);
}

void grade_supported_corners(MeshRules& rules, const Model& model, const Domain& domain,
                             Field field) {
  const EdgeFixities fixities = fixities_of(model, domain);
  const CornerTheory theory =
      field == membrane ? CornerTheory::plane_stress : CornerTheory::kirchhoff;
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
                        pi - angle_between(in, out)};
    if (spoils_deflections(corner, theory))
      rules.fine_points.push_back({border.curve.from, field == bending ? 0.01 : 0.05});
  }
}

void limit_edge_size(MeshRules& rules, Index label, double size) {
  rules.edge_fractions[label] = std::min(rules.edge_fractions[label], size / rules.far_size);
}

// In Mindlin's theory a free edge takes away the twisting stiffness of a band 0.315 t wide, which
// only cells smaller than t can show.
void resolve_free_edges(MeshRules& rules, const Model& model, const Domain& domain) {
  const EdgeFixities fixities = fixities_of(model, domain);
  const std::vector<Section> sections = sections_of_zones(domain.parts, model).sections;
  std::vector<std::pair<Index, double>> thicknesses;  // by label
  double length = 0;
  double band = 0;
  for (const Border& border : domain.borders) {
    if (border.right != no_metal || domain.parts.labels[border.label].opening >= 0 ||
        fixities.at(border.label, bending, border.curve.tangent(0.5)) != Fixity::free)
      continue;
    const double thickness = sections[border.left].thickness;
    thicknesses.emplace_back(border.label, thickness);
    length += norm(border.curve.velocity(0.5));
    band += 0.315 * thickness * norm(border.curve.velocity(0.5));
  }
  if (band < 0.014 * domain.gross_area) return;
  constexpr double most_cells = 6000;
  for (const auto& [label, thickness] : thicknesses)
    limit_edge_size(rules, label, std::max(thickness / 2, length / most_cells));
}

// On an elastic bed, what an edge or a point does dies away over the length (D/k)^¼.
void resolve_bed(MeshRules& rules, const Model& model, const Parts& parts, bool buckling) {
  const std::vector<NamedParts> named = parts_of_supports(model, parts);
  double stiffest = 0;
  for (std::size_t s = 0; s < named.size(); ++s) {
    if (!named[s].zones.empty())
      stiffest = std::max(stiffest, model.supports[s].spring[w].value_or(0));
  }
  if (stiffest == 0) return;
  const double length = std::pow(plain_section(model).rigidity() / stiffest, 0.25);
  if (buckling) rules.far_size = std::clamp(length / 3, rules.far_size / 4, rules.far_size);
  for (Index k = 0; k < count_of(rules.edge_fractions); ++k)
    limit_edge_size(rules, k, std::max(length / 2, rules.far_size / 16));
  for (const Point p : marked_points(model))
    rules.fine_points.push_back({p, std::clamp(length / 8 / rules.far_size, 1e-3, 1.0)});
}

// Twice the area over the perimeter.
double width_of(const Shape& outline) {
  double perimeter = 0;
  for (const Curve& curve : outline.curves) perimeter += norm(curve.velocity(0.5));
  return 2 * outline.area() / perimeter;
}

// For a range, by Weyl's law: the area, times the squared wave numbers, over 4π.
double expected_modes(const Case& study, Field field, double span) {
  if (!study.kind().finds_modes) return 0;
  if (!study.modes.range) return study.modes.count;
  const Section s = plain_section(study.model);
  const double omega = 2 * pi * study.modes.range->high;
  const double squared_waves =
      field == bending ? omega * std::sqrt(s.density * s.thickness / s.rigidity())
                       : omega * omega * s.density / s.young * (1 + s.poisson) * (3 - s.poisson);
  return std::min<double>(span * span * squared_waves / (4 * pi), most_modes);
}

MeshRules default_rules(const Case& study, Field field, double span) {
  const bool triangles = study.mesh.triangles;
  const bool vibrates = study.kind().vibrates && study.modes.fields[field];
  const double root_modes = std::sqrt(expected_modes(study, field, span));
  if (field == membrane) {
    const double across = vibrates ? std::max(40.0, 14 * root_modes) : 20;
    return {.triangles = triangles,
            .far_size = span / (across * (triangles ? 2 : 1)),
            .growth = 0.1,
            .hole_chords = triangles ? 128.0 : 96.0,
            .outline_chords = triangles ? 128.0 : 96.0,
            .across_ligament = triangles ? 8.0 : 6.0};
  }
  return {.triangles = triangles,
          .far_size = span / (std::max(40.0, 7 * root_modes) * (triangles ? 1.5 : 1)),
          .growth = 0.2,
          .hole_chords = triangles ? 96.0 : 64.0,
          .outline_chords = 128,
          .across_ligament = triangles ? 6.0 : 4.0,
          .across_narrow = 10,
          // Mindlin's boundary layers, about a thickness wide, then fill much of the ligament.
          .narrow_below = study.model.mindlin ? 30 * study.model.thickness : 0};
}

MeshRules finer_of(MeshRules a, const MeshRules& b) {
  for (const auto size : {&MeshRules::far_size, &MeshRules::growth})
    a.*size = std::min(a.*size, b.*size);
  for (const auto count :
       {&MeshRules::hole_chords, &MeshRules::outline_chords, &MeshRules::across_ligament,
        &MeshRules::across_narrow, &MeshRules::narrow_below}) {
    a.*count = std::max(a.*count, b.*count);
  }
  return a;
}

}  // namespace

MeshRules mesh_rules(const Case& study, const Domain& domain) {
  // A half or a quarter gets the sizes of the whole.
  const double span = std::sqrt(std::min(study.geometry.outline.area(), 4 * domain.gross_area));
  const PerField<bool> fields = study.fields();
  MeshRules rules = default_rules(study, fields[membrane] ? membrane : bending, span);
  if (fields[bending]) rules = finer_of(rules, default_rules(study, bending, span));
  // A buckle twists the edges of the holes, and so stirs their boundary layers.
  if (study.kind().buckles && !domain.parts.openings.empty()) {
    rules.far_size /= 1.8;
    rules.hole_chords *= 2;
  }

  resolve_bays(rules, study, domain);
  if (study.mesh.size) {
    rules.far_size = *study.mesh.size;
    rules.outline_chords = rules.region_chords = 16;
  } else if (fields[bending]) {
    rules.edge_fractions.assign(domain.parts.labels.size(), 1);
    const double across_strip = width_of(study.geometry.outline) / 10;
    rules.far_size = std::clamp(across_strip, rules.far_size / 3, rules.far_size);
    resolve_bed(rules, study.model, domain.parts, study.kind().buckles);
    if (study.model.mindlin) resolve_free_edges(rules, study.model, domain);
  }
  rules.hole_size = study.mesh.hole_size;
  if (study.mesh.hole_size) {
    rules.across_ligament = rules.across_narrow = 1;
    rules.growth = 0.2;
    rules.hole_chords = 24;
  }
  for (const Field field : both_fields) {
    if (fields[field]) grade_supported_corners(rules, study.model, domain, field);
  }
  resolve_discs_and_line_ends(rules, study.model, domain);
  for (const Point p : marked_points(study.model)) rules.fine_points.push_back({p, 1.0 / 3});
  return rules;
}

MeshRules refined(MeshRules rules, double factor) {
  rules.far_size /= factor;
  rules.growth /= factor;
  if (rules.hole_size) *rules.hole_size /= factor;
  for (double* count : {&rules.hole_chords, &rules.outline_chords, &rules.region_chords,
                        &rules.across_ligament, &rules.across_narrow})
    *count *= factor;
  return rules;
}

}  // namespace perfora
