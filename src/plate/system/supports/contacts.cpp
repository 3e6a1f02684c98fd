#include "plate/system/supports/contacts.hpp"

namespace perfora {
namespace {

// Each node's share of the length or the area that a support is on, and the edge's tangent there.
struct Seat {
  double extent = 0;
  Point tangent;
};

std::map<Index, Seat> seats_of(const Plate& plate, const Selection& place) {
  const Mesh& mesh = plate.mesh();
  std::map<Index, Seat> seats;
  for (const Index node : place.nodes) seats[node].extent += 1;
  for (const Index e : place.edges) {
    const Edge& edge = mesh.edges[e];
    for (const int end : {0, 1}) {
      Seat& seat = seats[end == 0 ? edge.from : edge.to];
      seat = {seat.extent + norm(mesh.chord(edge)) / 2, edge.tangent[end]};
    }
  }
  if (place.zones.empty()) return seats;
  for (Index c = 0; c < count_of(mesh.cells); ++c) {
    if (!place.zones[mesh.cells[c].zone]) continue;
    const CornerValues areas = corner_areas(plate.element_cell(c));
    for (int k = 0; k < mesh.cells[c].size(); ++k) seats[mesh.cells[c].node[k]].extent += areas[k];
  }
  return seats;
}

void require_round_holes(const Mesh& mesh, const Support& pin, const Selection& place) {
  const auto is_round = [&](Index e) {
    const Index opening = mesh.parts.labels[mesh.edges[e].label].opening;
    return opening >= 0 && mesh.parts.openings[opening].round;
  };
  if (place.zones.empty() && place.nodes.empty() && std::ranges::all_of(place.edges, is_round))
    return;
  throw InputError("{}.on: a pin needs round holes. Name only those.", pin.place.key);
}

}  // namespace

std::vector<Contact> contacts_of(const Plate& plate, Field field, const std::vector<Hold>& holds) {
  std::vector<Contact> contacts;
  if (!has_contacts(plate.model())) return contacts;
  std::map<Index, std::vector<Triple>> held;
  for (const Hold& hold : holds) held[hold.node].push_back(hold.direction);
  const auto is_held = [&](const Hold& hold) {
    const std::vector<Triple>& directions = held[hold.node];
    const auto is_along = [&](const Triple& d) {
      return std::abs(dot(d, hold.direction)) > 1 - least_kink;
    };
    const auto is_in_plane = [&](const Triple& d) {
      return field == membrane &&
             std::abs(cross(pair_of(field, d), pair_of(field, directions[0]))) > least_kink;
    };
    return std::ranges::any_of(directions, is_along) ||
           std::ranges::any_of(directions, is_in_plane);
  };
  for (Index s = 0; s < count_of(plate.model().supports); ++s) {
    const Support& support = plate.model().supports[s];
    if (!support.pushes || field_of(*support.pushes) != field) continue;
    const Component c = *support.pushes;
    const Selection& place = plate.place_of_support(s);
    if (c == un) require_round_holes(plate.mesh(), support, place);
    for (const auto& [node, seat] : seats_of(plate, place)) {
      const Hold hold{node, direction_of(c, seat.tangent), support.movement(c), s, c};
      // un points into the hole, and a pin keeps the metal from moving that way.
      if (!is_held(hold))
        contacts.push_back(
            {hold, c == un ? -1.0 : 1.0, seat.extent, support.spring[c].value_or(0) * seat.extent});
    }
  }
  std::ranges::stable_sort(contacts, {}, [](const Contact& contact) { return contact.hold.node; });
  return contacts;
}

}  // namespace perfora
