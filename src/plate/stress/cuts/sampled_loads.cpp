#include "plate/stress/cuts/sampled_loads.hpp"

#include "plate/elements/parent.hpp"
#include "plate/system/spread.hpp"

namespace perfora {
namespace {

using SampledLoads = std::multimap<Index, SampledLoad>;

// `intensity` gives the force for a unit of the place's extent, in a cell and at a point.
void add_samples(const Plate& plate, const Spread& spread,
                 const std::function<Triple(Index, Point)>& intensity, SampledLoads& loads) {
  spread.for_each_cell([&](Index c, std::span<const CellSample> samples) {
    const ElementCell cell = plate.element_cell(c);
    for (const CellSample& sample : samples) {
      SampledLoad load{c, sample.at};
      add_scaled(load.force, sample.weight, intensity(c, shape_at(cell, sample.at).point));
      loads.emplace(c, load);
    }
  });
}

// It varies linearly over the disc: exactly so for a rigid support, and nearly for a spring.
void add_disc_reaction(const Plate& plate, const Place& disc, const Resultant& reaction,
                       SampledLoads& loads) {
  const Spread spread(plate, disc, Wanted::anything);
  const EvenShare share(spread.weighted_points());
  Triple moment{};
  for (const Field field : both_fields) {
    const Triple at_origin = on_unknowns(field, reaction.force, reaction.moment);
    add_scaled(moment, 1, rotation_of(field, resultant_of(field, at_origin, -share.center())));
  }
  const auto intensity = [&](Index, Point p) { return share.at(p, reaction.force, moment); };
  add_samples(plate, spread, intensity, loads);
}

void add_weight(const Plate& plate, const AddedMass& mass, const Acceleration& gravity,
                SampledLoads& loads) {
  const Spread spread(plate, mass.place, Wanted::anything);
  const auto intensity = [&](Index c, Point p) {
    Triple weight{};
    if (gravity.zones[plate.mesh().cells[c].zone])
      add_scaled(weight, mass.amount / spread.extent(), gravity.at(p));
    return weight;
  };
  add_samples(plate, spread, intensity, loads);
}

bool is_on_disc_or_line(const Plate& plate, const AddedMass& mass) {
  if (mass.place.at) return mass.place.diameter.has_value();
  return !mass.per_area && !plate.places().select(mass.place, Wanted::anything).edges.empty();
}

}  // namespace

std::multimap<Index, SampledLoad> sampled_loads(const Plate& plate, const Loading& loading,
                                                const std::vector<Resultant>& reactions) {
  SampledLoads loads;
  for (const SampledLoad& load : loading.on_discs) loads.emplace(load.cell, load);
  for (std::size_t s = 0; s < reactions.size(); ++s) {
    const Place& place = plate.model().supports[s].place;
    if (place.diameter) add_disc_reaction(plate, place, reactions[s], loads);
  }
  for (const Acceleration& gravity : loading.accelerations) {
    for (const AddedMass& mass : plate.model().masses) {
      if (is_on_disc_or_line(plate, mass)) add_weight(plate, mass, gravity, loads);
    }
  }
  return loads;
}

}  // namespace perfora
