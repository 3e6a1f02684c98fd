#include "plate/system/plate.hpp"

namespace perfora {

Plate::Plate(const Mesh& mesh, const Model& model)
    : mesh_(mesh),
      model_(model),
      places_(mesh, model.regions),
      cells_at_(n_nodes(), mesh.cells),
      straight_(mesh.cells.size()) {
  for (const Support& support : model.supports) {
    support_places_.push_back(
        places_.select(support.place, support.symmetry ? Wanted::edges : Wanted::anything));
  }
  assign_sections();
  straighten_supported_sides();
  find_twins();
}

// Stress jumps at the border of a zone that is held or heated, as where the thickness changes.
std::vector<bool> Plate::treatment_of(std::size_t zone) const {
  std::vector<bool> treatment{false};
  for (Index s = 0; s < count_of(model_.supports); ++s) {
    const std::vector<bool>& zones = support_places_[s].zones;
    const auto fixes = [&](Component c) { return model_.supports[s].fix[c].has_value(); };
    if (!zones.empty() && zones[zone] && std::ranges::any_of(std::array{u, v, w, rx, ry}, fixes))
      treatment[0] = true;
  }
  for (const LoadCase& load_case : model_.load_cases) {
    for (const Load& load : load_case.loads) {
      if (load.is<Temperature>() && !load.place.on.empty())
        treatment.push_back(places_.select(load.place, Wanted::areas).zones[zone]);
    }
  }
  return treatment;
}

void Plate::assign_sections() {
  const std::size_t n_zones = mesh_.parts.zones.size();
  std::vector<double> thickness(n_zones, model_.thickness);
  std::vector<Material> material(n_zones, model_.material);
  for (const Region& region : model_.regions) {
    const bool drawn = region.on.empty();
    if (drawn && std::ranges::count(region_names(mesh_.parts), region.name) == 0)
      continue;  // clipped off
    const Selection inside =
        places_.select({region.key, drawn ? Names{region.name} : region.on}, Wanted::areas);
    for (std::size_t z = 0; z < n_zones; ++z) {
      if (!inside.zones[z]) continue;
      thickness[z] = region.thickness.value_or(thickness[z]);
      material[z] = region.material.value_or(material[z]);
    }
  }
  std::vector<std::vector<bool>> treatments;
  for (std::size_t z = 0; z < n_zones; ++z) {
    const std::vector<bool> treatment = treatment_of(z);
    const Material& m = material[z];
    const Section section{
        thickness[z],  m.young, m.poisson, m.density.value_or(0), m.expansion.value_or(0),
        model_.mindlin};
    Index k = 0;
    while (k < count_of(sections_) &&
           (sections_[k] != section || allowables_[k] != m.allowable || treatments[k] != treatment))
      ++k;
    section_of_zone_.push_back(k);
    if (k < count_of(sections_)) continue;
    sections_.push_back(section);
    allowables_.push_back(m.allowable);
    treatments.push_back(treatment);
  }
}

void Plate::straighten_supported_sides() {
  const auto straighten = [&](Index a, Index b) {
    for (const Side side : {cells_at_.side(a, b), cells_at_.side(b, a)}) {
      if (side.cell >= 0) straight_[side.cell][side.number] = true;
    }
  };
  for (Index s = 0; s < count_of(model_.supports); ++s) {
    const Support& support = model_.supports[s];
    const auto acts_on = [&](Component c) { return support.fix[c] || support.spring[c]; };
    const Selection& place = support_places_[s];
    if (support.symmetry || std::ranges::any_of(std::array{u, v, un, ut}, acts_on)) {
      for (const Index e : place.edges) straighten(mesh_.edges[e].from, mesh_.edges[e].to);
    }
    if (place.zones.empty() || !(support.fix[u] || support.fix[v])) continue;
    for (const Cell& cell : mesh_.cells) {
      for (int k = 0; k < cell.size() && place.zones[cell.zone]; ++k)
        straighten(cell.node[k], cell.after(k));
    }
  }
}

Index Plate::neighbour_section(Index c, int side) const {
  if (sections_.size() == 1) return 0;
  const Cell& cell = mesh_.cells[c];
  const Index neighbour = cells_at_.side(cell.after(side), cell.node[side]).cell;
  return section_number(neighbour < 0 ? c : neighbour);
}

void Plate::find_twins() {
  twin_.resize(mesh_.cells.size());
  for (Index c = 0; c < count_of(twin_); ++c) {
    const Index original = mesh_.original.empty() ? c : mesh_.original[c];
    bool alike = straight_[c] == straight_[original];
    for (int k = 0; k < mesh_.cells[c].size(); ++k) {
      alike = alike && neighbour_section(c, k) == neighbour_section(original, k);
    }
    twin_[c] = alike ? original : c;
  }
}

ElementCell Plate::element_cell(Index c) const {
  const Cell& cell = mesh_.cells[c];
  ElementCell element{cell.size(), {}, section_of(c), straight_[c]};
  const auto shear_of = [](const Section& section) {
    return section.rigidity() * section.shear_compliance();
  };
  const double own_shear = shear_of(element.section);
  for (int k = 0; k < cell.size(); ++k) {
    element.corner[k] = mesh_.nodes[cell.node[k]];
    const Index other = neighbour_section(c, k);
    element.side_shear[k] =
        other == section_number(c) ? own_shear : (own_shear + shear_of(sections_[other])) / 2;
  }
  return element;
}

std::optional<double> Plate::mass() const {
  if (std::ranges::count(sections_, 0.0, &Section::density) > 0) return std::nullopt;
  double sum = 0;
  for (Index c = 0; c < count_of(mesh_.cells); ++c) {
    sum += section_of(c).density * section_of(c).thickness * area_of(mesh_.nodes, mesh_.cells[c]);
  }
  return sum;
}

ElementVector gather(const Cell& cell, In values) {
  ElementVector share{};
  for (int i = 0; i < 3 * cell.size(); ++i) share[i] = values[3 * cell.node[i / 3] + i % 3];
  return share;
}

void scatter(const Cell& cell, const ElementVector& share, Out values) {
  for (int i = 0; i < 3 * cell.size(); ++i) values[3 * cell.node[i / 3] + i % 3] += share[i];
}

}  // namespace perfora
