#include "plate/study/mesh_rules.hpp"

#include "plate/study/sizes/grading.hpp"
#include "plate/study/sizes/line_rules.hpp"
#include "plate/system/zones.hpp"
#include "solvers/eigenvalues/checked_eigensolve.hpp"

namespace perfora {
namespace {

Section plain_section(const Model& model) {
  return {model.thickness, model.material.young, model.material.poisson,
          model.material.density.value_or(0)};
}

EdgeFixities fixities_of(const Model& model, const Domain& domain) {
  // A stiffer spring gives way only over a tenth of the span.
  const double soft = 1e3 * plain_section(model).rigidity() / std::pow(domain.gross_area, 1.5);
  return {model, resolve_supports(domain.parts, model), soft};
}

void limit_edge_size(MeshRules& rules, Index label, double size) {
  rules.edge_fractions[label] = std::min(rules.edge_fractions[label], size / rules.far_size);
}

// In Mindlin's theory a free edge takes away the twisting stiffness of a band 0.315 t wide, which
// only cells about as small as t can show.
void resolve_free_edges(MeshRules& rules, const Model& model, const Domain& domain) {
  constexpr double band_width = 0.315;  // in thicknesses
  constexpr double negligible = 0.003;  // of the area, and so of the twisting stiffness
  constexpr double most_cells = 6000;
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
    band += band_width * thickness * norm(border.curve.velocity(0.5));
  }
  const double share = band / domain.gross_area;
  if (share < negligible) return;
  // Cells of the size h miss about h/3t of the band.
  const double in_thicknesses = std::max(0.5, 3 * negligible / share);
  for (const auto& [label, thickness] : thicknesses)
    limit_edge_size(rules, label, std::max(in_thicknesses * thickness, length / most_cells));
}

// The usual counts find most holes' peaks within 0.5%. They miss by 1% or more in Mindlin's edge
// layer, beside the corner of a notch, and where a hole's stress is small beside that round it.
// Finer cells cure that, but a pattern cannot afford them.
void resolve_few_holes(MeshRules& rules, const Model& model, const Parts& parts, bool bends) {
  // Round a smaller hole the layer's peak lies beyond the structured cells, and scatters more.
  constexpr double small_radius = 10;  // in thicknesses
  const auto is_small = [&](const Opening& hole) {
    return std::sqrt(hole.area / pi) < small_radius * model.thickness;
  };
  double chords = rules.triangles ? 192 : 96;
  if (bends && rules.triangles) {
    chords = 256;
  } else if (bends) {
    chords = std::ranges::any_of(parts.openings, is_small) ? 176 : 128;
  }
  rules.hole_chords = std::max(rules.hole_chords, chords);
  rules.across_narrow *= 2;  // the layers of two holes may have their peak in the middle
}

// The peak round a held region is on its border, where it comes from the cells' own stresses. Those
// need finer cells than the fitted stress on a hole's edge.
void resolve_held_regions(MeshRules& rules, const Model& model, const Parts& parts) {
  constexpr double held_chords = 384;
  const std::vector<NamedParts> named = resolve_supports(parts, model);
  for (std::size_t s = 0; s < named.size(); ++s) {
    if (!named[s].zones.empty() && model.supports[s].fix != ByComponent{})
      rules.region_chords = held_chords;
  }
}

// On an elastic bed, what an edge or a point does dies away over the length (D/k)^¼.
void resolve_bed(MeshRules& rules, const Model& model, const Parts& parts, bool buckling) {
  const std::vector<NamedParts> named = resolve_supports(parts, model);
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
          .hole_chords = triangles ? 128.0 : 64.0,
          .outline_chords = 128,
          .across_ligament = triangles ? 6.0 : 4.0,
          .across_narrow = triangles ? 14.0 : 10.0,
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
  rules.far_rule = "plate";
  double far_size = rules.far_size;
  // Names the rule that was just applied, if it changed the far size.
  const auto note = [&](const char* rule) {
    if (std::exchange(far_size, rules.far_size) != rules.far_size) rules.far_rule = rule;
  };
  // A buckle twists the edges of the holes, and so stirs their boundary layers.
  if (study.kind().buckles && !domain.parts.openings.empty()) {
    rules.far_size /= 1.8;
    rules.hole_chords *= 2;
  }

  note("buckling");
  // The pressure of a pin falls to nothing over a few degrees.
  const auto is_pin = [](const Support& support) { return support.pushes == un; };
  if (std::ranges::any_of(study.model.supports, is_pin))
    rules.hole_chords = std::max(rules.hole_chords, 192.0);
  note("pins");

  resolve_bays(rules, study, domain);
  note("bays");
  if (study.kind().reports_stresses && has_few_holes(domain.parts))
    resolve_few_holes(rules, study.model, domain.parts, fields[bending]);
  if (study.kind().reports_stresses) resolve_held_regions(rules, study.model, domain.parts);

  if (study.mesh.size) {
    rules.far_size = *study.mesh.size;
    rules.far_rule = "mesh.size";
    rules.outline_chords = rules.region_chords = 16;
  } else if (fields[bending]) {
    rules.edge_fractions.assign(domain.parts.labels.size(), 1);
    const double across_strip = width_of(study.geometry.outline) / 10;
    rules.far_size = std::clamp(across_strip, rules.far_size / 3, rules.far_size);
    note("strip");
    resolve_bed(rules, study.model, domain.parts, study.kind().buckles);
    note("foundation");
    if (study.model.mindlin) resolve_free_edges(rules, study.model, domain);
    if (study.kind().reports_stresses) resolve_offset_stiffeners(rules, study.model, domain);
  }
  rules.hole_size = study.mesh.hole_size;
  if (study.mesh.hole_size) {
    rules.across_ligament = rules.across_narrow = 1;
    rules.growth = 0.2;
    rules.hole_chords = 24;
  }
  grade_joints(rules, study, domain, fixities_of(study.model, domain));
  resolve_discs_and_line_ends(rules, study.model, domain);
  if (study.kind().reports_stresses) resolve_disc_rims(rules, study.model, fields[membrane]);
  for (const Point p : marked_points(study.model)) rules.fine_points.push_back({p, 1.0 / 3});
  return rules;
}

MeshRules refined(MeshRules rules, double factor) {
  rules.refinement *= factor;
  rules.far_size /= factor;
  rules.growth /= factor;
  if (rules.hole_size) *rules.hole_size /= factor;
  for (double* count : {&rules.hole_chords, &rules.outline_chords, &rules.region_chords,
                        &rules.across_ligament, &rules.across_narrow})
    *count *= factor;
  return rules;
}

}  // namespace perfora
