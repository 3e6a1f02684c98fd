#include "plate/system/supports/supports.hpp"

#include <set>

#include "core/sorted.hpp"
#include "plate/system/supports/contacts.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

// The greatest turn at which two supported edges share one direction. The slope at a hinged corner
// vanishes only as a small power of the distance, so short of a right angle a clamp is too stiff.
constexpr double gentle_for_slopes = 75 * degree;
constexpr double gentle_in_plane = 20 * degree;  // a mesh file's coarsest curve has 18 chords

// A hold whose direction follows an edge. `away` is the edge's tangent, pointing from the node.
struct EdgeHold {
  Hold hold;
  Point away;
  int kind = 0;            // un, ut, rt, or w for the slope
  Index spring_edge = -1;  // none for a rigid hold
};

class SupportCollector {
 public:
  SupportCollector(const Plate& plate, Field field)
      : plate_(plate), mesh_(plate.mesh()), field_(field) {}

  FieldSupports collect() {
    result_.edges.resize(mesh_.edges.size(), EdgeState::free);
    for (support_ = 0; support_ < count_of(plate_.model().supports); ++support_) {
      const Selection& place = plate_.place_of_support(support_);
      for (const Index e : place.edges) add_edge(e);
      for (const Index node : place.nodes) add_node(node, true);
      if (!place.zones.empty()) add_area(place.zones);
    }
    for (const auto& [node, support, along] : plate_.beams().on_symmetry_planes)
      add_symmetry(node, along, support);
    // A stiffener loads the edge that it stands on, as a support would.
    for (const Beam& beam : plate_.beams().all) {
      if (beam.edge >= 0 && result_.edges[beam.edge] == EdgeState::free)
        result_.edges[beam.edge] = EdgeState::supported;
    }
    std::ranges::stable_sort(result_.holds, {}, &Hold::node);
    for (Index e = 0; e < count_of(mesh_.edges); ++e) {
      if (result_.edges[e] == EdgeState::mirror)
        on_mirror_.insert({mesh_.edges[e].from, mesh_.edges[e].to});
    }
    join_edge_holds();
    return std::move(result_);
  }

 private:
  const Support& support() const { return plate_.model().supports[support_]; }

  bool acts_on(int c) const {
    return field_of(c) == field_ && (support().fix[c] || support().spring[c]);
  }

  // A symmetry plane holds the displacement across it, or the rotation about it.
  Triple held_by_symmetry(Point along) const {
    return triple_of(field_, field_ == membrane ? left_of(along) : along);
  }

  void add_symmetry(Index node, Point along, Index support) {
    result_.holds.push_back({node, held_by_symmetry(along), 0, support});
    if (field_ == membrane) result_.holds.push_back({node, direction_of(rz), 0, support});
  }

  void add_node(Index node, bool alone) {
    for (int c = 0; c < count_of(component_names); ++c) {
      if (!acts_on(c) || support().pushes == c) continue;
      if (needs_edge(c)) {
        throw InputError("{}: un, ut and rt need an edge. Use u, v, rx and ry here.",
                         support().place.key);
      }
      const Hold hold{node, direction_of(c), support().fix[c].value_or(0), support_, c};
      if (support().fix[c]) result_.holds.push_back(hold);
      if (alone) result_.at_points.push_back(hold);
    }
    if (alone && support().clamped && field_ == membrane) {
      result_.holds.push_back({node, direction_of(rz), 0, support_});
    }
  }

  void add_area(const std::vector<bool>& zones) {
    for (Index node = 0; node < plate_.n_nodes(); ++node) {
      const auto is_inside = [&](Index c) { return zones[mesh_.cells[c].zone]; };
      if (std::ranges::none_of(plate_.cells_at().of(node), is_inside)) continue;
      add_node(node, false);
      if (field_ != bending || !support().fix[w] || support().pushes == w) continue;
      for (const int slope : {rx, ry})
        result_.holds.push_back({node, direction_of(slope), 0, support_});
    }
    for (Index e = 0; e < count_of(mesh_.edges); ++e) {
      if (!zones[mesh_.cells[mesh_.edges[e].left.cell].zone]) continue;
      for (int c = 0; c < un; ++c) {
        if (field_of(c) == field_ && support().fix[c]) result_.edges[e] = EdgeState::supported;
      }
    }
  }

  void add_edge(Index e) {
    const Edge& edge = mesh_.edges[e];
    const Point along = unit(mesh_.chord(edge));
    const auto mark = [&](bool as_mirror) {
      EdgeState& state = result_.edges[e];
      state = as_mirror && state != EdgeState::supported ? EdgeState::mirror : EdgeState::supported;
    };
    if (support().symmetry && !is_straight(edge)) {
      throw InputError(
          "{}: symmetry needs a straight edge, and the one at {} is curved. For rollers, "
          "use \"fix\": [\"un\"].",
          support().place.key, PlaceWords(mesh_)(mesh_.nodes[edge.from]));
    }
    for (const int end : {0, 1}) {
      const Index node = end == 0 ? edge.from : edge.to;
      if (support().symmetry) {
        mark(true);
        add_symmetry(node, along, support_);
      }
      for (int c = 0; c < count_of(component_names); ++c) {
        if (!acts_on(c)) continue;
        if (support().pushes != c) add_edge_component(e, end, c);
        const bool acts_as_mirror = support().kind(field_, along) == Fixity::symmetry;
        if (c != rz) mark(support().fix[c] && is_straight(edge) && acts_as_mirror);
      }
    }
  }

  void add_edge_component(Index e, int end, int c) {
    const Edge& edge = mesh_.edges[e];
    const Index node = end == 0 ? edge.from : edge.to;
    const Point tangent = edge.tangent[end];
    const bool rigid = support().fix[c].has_value();
    Hold hold{node, direction_of(c, tangent), support().fix[c].value_or(0), support_, c};
    if (rigid && !needs_edge(c)) result_.holds.push_back(hold);
    // w is cubic along a side, so it stays put between the nodes only if its slope is held too.
    if (c == w) hold = {node, triple_of(bending, left_of(tangent)), 0, support_};
    if (follows_edge(c))
      edge_holds_.push_back({hold, end == 0 ? tangent : -tangent, c, rigid ? -1 : e});
  }

  void add_edge_spring(const EdgeHold& own, const Hold& joined) {
    const Edge& edge = mesh_.edges[own.spring_edge];
    const int end = own.hold.node == edge.from ? 0 : 1;
    result_.spring_turns[{own.spring_edge, own.kind}][end] = direction(
        angle_between(mesh_.chord(edge), edge.tangent[end]) +
        angle_between(pair_of(field_, own.hold.direction), pair_of(field_, joined.direction)));
  }

  // Two directions held at a node fix its whole vector. That is right at a corner, but it would
  // clamp a curve, so at a gentle joint the two edges share one direction. An edge that meets a
  // mirror nearly squarely makes such a joint with its own image, and the mirror's hold serves.
  void join_edge_holds() {
    std::ranges::stable_sort(edge_holds_, {}, [](const EdgeHold& h) { return h.hold.node; });
    std::vector<Hold> joined;
    for (const EdgeHold& own : edge_holds_) {
      const double gentle = own.kind == w ? gentle_for_slopes : gentle_in_plane;
      const Point direction = pair_of(field_, own.hold.direction);
      Point shared = direction;
      const auto aligned = [&](const Hold& other) {
        const Point its = pair_of(field_, other.direction);
        return dot(its, direction) < 0 ? -its : its;
      };
      for (const EdgeHold& other :
           with_key(edge_holds_, own.hold.node, [](const EdgeHold& h) { return h.hold.node; })) {
        if (other.kind == own.kind && (own.spring_edge >= 0 || other.spring_edge < 0) &&
            dot(other.away, own.away) < -std::cos(gentle))
          shared = unit(direction + aligned(other.hold));
      }
      for (const Hold& other : with_key(result_.holds, own.hold.node, &Hold::node)) {
        if (on_mirror_.contains(other.node) &&
            dot(aligned(other), direction) > std::cos(gentle / 2))
          shared = aligned(other);
      }
      Hold hold = own.hold;
      hold.direction = triple_of(field_, shared);
      if (own.spring_edge < 0) {
        joined.push_back(hold);
      } else {
        add_edge_spring(own, hold);
      }
    }
    result_.holds.insert(result_.holds.end(), joined.begin(), joined.end());
  }

  const Plate& plate_;
  const Mesh& mesh_;
  Field field_;
  Index support_ = 0;
  FieldSupports result_;
  std::vector<EdgeHold> edge_holds_;
  std::set<Index> on_mirror_;  // nodes
};

}  // namespace

FieldSupports supports_of(const Plate& plate, Field field, const Touching& touching) {
  FieldSupports supports = SupportCollector(plate, field).collect();
  supports.contacts = contacts_of(plate, field, supports.holds);
  for (std::size_t k = 0; k < supports.contacts.size(); ++k) {
    Contact& contact = supports.contacts[k];
    contact.touches = touching[field].empty() || touching[field][k];
    if (!contact.touches) continue;
    if (contact.stiffness == 0) supports.holds.push_back(contact.hold);
    const Selection& place = plate.place_of_support(contact.hold.support);
    if (std::ranges::binary_search(place.nodes, contact.hold.node))
      supports.at_points.push_back(contact.hold);
  }
  return supports;
}

}  // namespace perfora
