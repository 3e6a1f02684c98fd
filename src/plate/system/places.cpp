#include "plate/system/places.hpp"

namespace perfora {

Spot Places::spot(const std::string& key, Point p) const {
  if (const std::optional<Spot> found = locator_.find(p)) return *found;
  throw InputError("{}: the point {} is not on the metal. Move it; the nearest node is at {}.", key,
                   to_string(p), to_string(mesh_.nodes[locator_.nearest_node(p)]));
}

bool Places::add_named(Selection& selection, const std::string& name, Wanted wanted) const {
  const auto wants = [&](Wanted kind) { return wanted == kind || wanted == Wanted::anything; };
  const std::vector<bool> labels = labels_named(mesh_.parts, {name});
  const std::size_t n_edges = selection.edges.size();
  for (Index e = 0; e < count_of(mesh_.edges) && wants(Wanted::edges); ++e) {
    if (labels[mesh_.edges[e].label]) selection.edges.push_back(e);
  }
  if (selection.edges.size() > n_edges) return true;

  const auto points = mesh_.point_groups.find(name);
  if (wants(Wanted::points) && points != mesh_.point_groups.end()) {
    selection.nodes.insert(selection.nodes.end(), points->second.begin(), points->second.end());
    return true;
  }

  const auto region = std::ranges::find(regions_, name, &Region::name);
  const bool renames = region != regions_.end() && !region->on.empty();
  const std::vector<bool> zones = zones_named(mesh_.parts, renames ? region->on : Names{name});
  if (!wants(Wanted::areas) || std::ranges::count(zones, true) == 0) return false;
  selection.zones.resize(zones.size());
  for (std::size_t z = 0; z < zones.size(); ++z)
    selection.zones[z] = selection.zones[z] || zones[z];
  return true;
}

Names Places::known_names(Wanted wanted) const {
  Names names;
  if (wanted == Wanted::edges || wanted == Wanted::anything) names = boundary_names(mesh_.parts);
  if (wanted == Wanted::points || wanted == Wanted::anything) {
    for (const auto& group : mesh_.point_groups) names.push_back(group.first);
  }
  if (wanted == Wanted::areas || wanted == Wanted::anything) {
    names.emplace_back("plate");
    std::ranges::move(region_names(mesh_.parts), std::back_inserter(names));
    for (const Region& region : regions_) {
      if (!region.on.empty()) names.push_back(region.name);
    }
  }
  return names;
}

Selection Places::select(const Place& place, Wanted wanted) const {
  Selection selection;
  if (place.at) {
    const std::optional<Index> node = locator_.node_at(*place.at);
    if (node) return {.nodes = {*node}};
    spot(place.key + ".at", *place.at);
    throw InputError(
        "{}.at: this mesh has no node at {}. Move the point to a node, such as {}, or "
        "change the mesh.",
        place.key, to_string(*place.at), to_string(mesh_.nodes[locator_.nearest_node(*place.at)]));
  }
  const auto add = [&](const std::string& name) {
    if (const auto found = mesh_.unusable_groups.find(name); found != mesh_.unusable_groups.end()) {
      throw InputError("{}.on: the mesh's group \"{}\" {}.", place.key, name, found->second);
    }
    return add_named(selection, name, wanted);
  };
  for (const std::string& name : place.on) {
    if (add(name)) continue;
    const Names known = known_names(wanted);
    const auto is_alike = [&](const std::string& other) {
      return lowercase(other) == lowercase(name);
    };
    if (std::ranges::count_if(known, is_alike) == 1 && add(*std::ranges::find_if(known, is_alike)))
      continue;
    constexpr std::array kinds = {"edge", "region", "point", "edge or region"};
    throw InputError("{}.on: the plate, as modelled, has no {} \"{}\". {}", place.key,
                     kinds.at(static_cast<std::size_t>(wanted)), name, suggest(name, known));
  }
  for (std::vector<Index>* items : {&selection.edges, &selection.nodes}) {
    std::ranges::sort(*items);
    items->erase(std::unique(items->begin(), items->end()), items->end());
  }
  return selection;
}

}  // namespace perfora
