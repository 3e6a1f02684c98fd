#include "plate/stress/readings.hpp"

#include "plate/elements/parent.hpp"

namespace perfora {

Readings::Readings(const Plate& plate, const Sites& sites) : plate_(plate), sites_(sites) {
  for (const Probe& probe : plate.model().probes) {
    probes_.push_back(plate.places().spot("probes." + probe.name, probe.at));
  }
  for (const SectionLine& line : plate.model().sections) {
    sections_.push_back(weights_along(line.from, line.to));
    if (!sections_.back().empty()) continue;
    throw InputError("sections.{}: the line from {} to {} crosses no metal. Move it.", line.name,
                     to_string(line.from), to_string(line.to));
  }
}

Readings::Weights Readings::weights_along(Point from, Point to) const {
  const std::vector<Locator::Stretch> stretches = plate_.places().locator().cut(from, to);
  double in_metal = 0;
  for (const Locator::Stretch& stretch : stretches) in_metal += stretch.end - stretch.start;
  Weights weights;
  for (const auto& [c, start, end] : stretches) {
    const ElementCell cell = plate_.element_cell(c);
    const CornerValues shape =
        shape_functions(cell.n_corners, natural_of(cell, between(from, to, (start + end) / 2)));
    for (int k = 0; k < cell.n_corners; ++k) {
      weights.emplace_back(sites_.at(plate_.mesh().cells[c].node[k], plate_.section_number(c)),
                           shape[k] * (end - start) / in_metal);
    }
  }
  return weights;
}

LineStress Readings::line_stress(const PlateState& state, const Weights& weights) const {
  Triple stress{};
  Triple moment{};  // as if the thickness were 1
  for (const auto& [site, weight] : weights) {
    const double thickness = plate_.sections()[sites_.section(site)].thickness;
    add_scaled(stress, weight, state.stress[membrane][site]);
    add_scaled(moment, weight / (thickness * thickness), state.stress[bending][site]);
  }
  return {tresca(stress), worse_face(tresca, stress, moment, 1).value};
}

PointValues Readings::values_at(const PlateState& state, const Spot& spot) const {
  const Cell& cell = plate_.mesh().cells[spot.cell];
  const ElementCell element = plate_.element_cell(spot.cell);
  const Edge* const edge = spot.edge < 0 ? nullptr : &plate_.mesh().edges[spot.edge];
  const Natural at = edge != nullptr
                         ? natural_on_side(cell.size(), edge->left.number, spot.fraction)
                         : natural_of(element, spot.point);
  PointValues values;
  for (const Field field : both_fields) {
    const Interpolation n =
        edge != nullptr ? element_of(field).on_side(element, edge->left.number, spot.fraction)
                        : element_of(field).inside(element, at);
    const ElementVector q = gather(cell, state.displacement[field]);
    values.displacement[field] = {dot(n[0], q), dot(n[1], q), dot(n[2], q)};
  }
  const CornerValues shape = shape_functions(cell.size(), at);
  for (int k = 0; k < cell.size(); ++k) {
    // On a curved edge the stress turns with the tangent, so each node's is turned to the probe's.
    Point turn{1, 0};
    if (edge != nullptr) {
      const double share = spot.fraction - (cell.node[k] == edge->to ? 1 : 0);
      turn = direction(share * angle_between(edge->tangent[0], edge->tangent[1]));
    }
    const Index site = sites_.at(cell.node[k], plate_.section_number(spot.cell));
    for (const Field field : both_fields)
      add_scaled(values.stress[field], shape[k], from_axes(state.stress[field][site], turn));
    values.shear += shape[k] * state.shear[site];
  }
  const auto& [stress, moment] = values.stress;
  values.von_mises = worse_face(von_mises, stress, moment, element.section.thickness).value;
  values.tresca = worse_face(tresca, stress, moment, element.section.thickness).value;
  return values;
}

void Readings::read(const PlateState& state, StaticResult& result) const {
  const Model& model = plate_.model();
  for (std::size_t k = 0; k < probes_.size(); ++k)
    result.probes.push_back({model.probes[k].name, values_at(state, probes_[k])});
  for (std::size_t k = 0; k < sections_.size(); ++k) {
    result.sections.push_back({model.sections[k].name, line_stress(state, sections_[k])});
  }
  const std::vector<Ligament>& ligaments = plate_.mesh().parts.ligaments;
  result.ligaments.resize(ligaments.size());
#pragma omp parallel for schedule(dynamic, 64)
  for (Index k = 0; k < count_of(ligaments); ++k) {
    result.ligaments[k] =
        line_stress(state, weights_along(ligaments[k].line.from, ligaments[k].line.to));
  }
  find_peaks(plate_, sites_, state, result);
}

}  // namespace perfora
