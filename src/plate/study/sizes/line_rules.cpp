#include "plate/study/sizes/line_rules.hpp"

#include <set>

#include "plate/system/supports/corners.hpp"

namespace perfora {
namespace {

// Of the far size. The force on a support crowds toward its loose end, which makes
// the displacements converge only as fast as the cells there shrink.
constexpr double end_fraction = 0.01;

// The labels that any of the items is on.
template <class Items>
std::vector<bool> labels_under(const Items& items, const Model& model, const Parts& parts) {
  std::vector<bool> under(parts.labels.size());
  for (const auto& item : items) {
    const NamedParts named = resolve_names(parts, model.regions, item.place, Wanted::anything);
    for (std::size_t k = 0; k < under.size(); ++k) under[k] = under[k] || named.labels[k];
  }
  return under;
}

bool is_inner_line(const Border& border) { return border.right != no_metal && border.label >= 0; }

// Where a line with one of these labels ends in the metal, clear of every edge and other line.
std::vector<Point> loose_ends(const Domain& domain, const std::vector<bool>& labels) {
  std::vector<int> n_chosen(domain.vertices.size());
  std::vector<int> n_borders(domain.vertices.size());
  for (const Border& border : domain.borders) {
    for (const Index vertex : {border.from, border.to}) {
      if (border.right == no_metal || is_inner_line(border)) ++n_borders[vertex];
      if (is_inner_line(border) && labels[border.label]) ++n_chosen[vertex];
    }
  }
  std::vector<Point> ends;
  for (std::size_t vertex = 0; vertex < n_borders.size(); ++vertex) {
    if (n_borders[vertex] == 1 && n_chosen[vertex] == 1) ends.push_back(domain.vertices[vertex]);
  }
  return ends;
}

// Where such a line ends on a part of the outline that is free to move in the plane.
std::vector<Point> ends_on_free_outline(const Domain& domain, const Model& model,
                                        const std::vector<bool>& labels) {
  const EdgeFixities fixities(model, resolve_supports(domain.parts, model));
  std::set<Index> on_lines;
  for (const Border& border : domain.borders) {
    if (is_inner_line(border) && labels[border.label]) on_lines.insert({border.from, border.to});
  }
  std::vector<Point> ends;
  for (const Border& border : domain.borders) {
    if (border.right != no_metal || domain.parts.labels[border.label].opening >= 0) continue;
    if (on_lines.contains(border.from) && !labels[border.label] &&
        fixities.at(border.label, membrane, border.curve.tangent(0)) == Fixity::free)
      ends.push_back(border.curve.from);
  }
  return ends;
}

}  // namespace

void keep_bridged_crossings(Domain& domain, const Model& model) {
  const std::vector<bool> stiffened = labels_under(model.stiffeners, model, domain.parts);
  std::erase_if(domain.crossings,
                [&](const Crossing& crossing) { return !stiffened[crossing.label]; });
}

// Parallel lines a bay apart have a length of the area over the bay. With the plate's own edges
// that holds for a single line too, and for a grid it gives half the bay.
void resolve_bays(MeshRules& rules, const Case& study, const Domain& domain) {
  constexpr double cells_across_bay = 12;  // which find the moment over a line within 1%
  constexpr double most_refinement = 3;
  double length = 0;
  for (const Border& border : domain.borders) {
    if (is_inner_line(border)) length += norm(border.curve.velocity(0.5));
  }
  for (const Crossing& crossing : domain.crossings) length += norm(crossing.curve.velocity(0.5));
  if (study.mesh.size || length == 0) return;
  const double bay = domain.gross_area / (length + std::sqrt(domain.gross_area));
  rules.far_size =
      std::clamp(bay / cells_across_bay, rules.far_size / most_refinement, rules.far_size);
}

// The stress of a force in the plane peaks in a cusp on the disc's rim, so its error falls only as
// fast as the cells there shrink. That of a moment has a rounded peak just inside the rim.
void resolve_disc_rims(MeshRules& rules, const Model& model, bool in_plane) {
  constexpr int n_points = 64;       // so close that the size hardly grows between them
  constexpr double in_bending = 16;  // cells across the disc; likewise
  constexpr double under_load = 40;
  constexpr double on_support = 28;  // fewer, since a rigid one can hold only so many nodes
  const auto grade = [&](const Place& place, double if_in_plane) {
    if (!place.diameter) return;
    const double for_triangles = in_plane ? 1.5 : 2;
    const double cells =
        (in_plane ? if_in_plane : in_bending) * (rules.triangles ? for_triangles : 1);
    for (int k = 0; k < n_points; ++k) {
      const Point offset = *place.diameter / 2 * direction(2 * pi * k / n_points);
      rules.fine_points.push_back({*place.at + offset, *place.diameter / cells / rules.far_size});
    }
  };
  for (const Support& support : model.supports) grade(support.place, on_support);
  for (const AddedMass& mass : model.masses) grade(mass.place, under_load);
  for (const LoadCase& load_case : model.load_cases) {
    for (const Load& load : load_case.loads) grade(load.place, under_load);
  }
}

void resolve_discs_and_line_ends(MeshRules& rules, const Model& model, const Domain& domain) {
  constexpr double cells_across_disc = 14;  // at its centre; they find the moment there within 0.5%
  for (const Place& place : places_at_points(model)) {
    if (place.diameter)
      rules.fine_points.push_back(
          {*place.at, *place.diameter / cells_across_disc / rules.far_size});
  }
  for (const Point end : loose_ends(domain, labels_under(model.supports, model, domain.parts)))
    rules.fine_points.push_back({end, end_fraction});
}

// Such a stiffener is joined to the plate only at the nodes, and hands its whole axial force to the
// metal just before its end.
void resolve_offset_stiffeners(MeshRules& rules, const Model& model, const Domain& domain) {
  // Of the far size. A plate of Kirchhoff's suppresses a rib's shear strain as the cells shrink. If
  // it is thick, the usual cells leave enough of that strain to add 1% to a deflection.
  const bool suppresses_shear = !model.mindlin && model.thickness > rules.far_size;
  const double along_fraction = suppresses_shear ? 0.1 : 0.6;
  constexpr std::size_t most_ends = 6;  // each brings some 4,000 nodes
  // The sizes at those ends, likewise. Without them a displacement can be 1% off.
  constexpr double in_the_plate = 0.003;
  constexpr double on_the_outline = 0.1;
  std::vector<Stiffener> offset;
  std::ranges::copy_if(model.stiffeners, std::back_inserter(offset), &Stiffener::is_offset);
  const std::vector<bool> stiffened = labels_under(offset, model, domain.parts);
  for (std::size_t k = 0; k < stiffened.size(); ++k) {
    if (stiffened[k]) rules.edge_fractions[k] = std::min(rules.edge_fractions[k], along_fraction);
  }
  const auto grade = [&](const std::vector<Point>& ends, double fraction) {
    if (ends.size() > most_ends) return;
    for (const Point end : ends) rules.fine_points.push_back({end, fraction});
  };
  grade(loose_ends(domain, stiffened), in_the_plate);
  grade(ends_on_free_outline(domain, model, stiffened), on_the_outline);
}

}  // namespace perfora
