#include "plate/system/zones.hpp"

namespace perfora {

ZoneSections sections_of_zones(const Parts& parts, const Model& model) {
  const std::size_t n_zones = parts.zones.size();
  const Names modelled = region_names(parts);
  std::vector<double> thickness(n_zones, model.thickness);
  std::vector<Material> material(n_zones, model.material);
  for (const Region& region : model.regions) {
    const bool drawn = region.on.empty();
    if (drawn && std::ranges::count(modelled, region.name) == 0) continue;  // clipped off
    const Place place{region.key, drawn ? Names{region.name} : region.on};
    const std::vector<bool> inside =
        resolve_names(parts, model.regions, place, Wanted::areas).zones;
    for (std::size_t z = 0; z < n_zones; ++z) {
      if (!inside[z]) continue;
      thickness[z] = region.thickness.value_or(thickness[z]);
      material[z] = region.material.value_or(material[z]);
    }
  }
  ZoneSections zones;
  for (std::size_t z = 0; z < n_zones; ++z) {
    const Material& m = material[z];
    zones.sections.push_back({thickness[z], m.young, m.poisson, m.density.value_or(0),
                              m.expansion.value_or(0), model.mindlin});
    zones.allowables.push_back(m.allowable);
  }
  return zones;
}

}  // namespace perfora
