// The springs of the supports: a term for each component, on each node, side or cell.
#include "plate/system/terms/kinds.hpp"

namespace perfora {
namespace {

// k d dᵀ
Matrix3 spring_along(const Triple& d, double k) {
  Matrix3 s{};
  for (int i = 0; i < 3; ++i) add_scaled(s[i], k * d[i], d);
  return s;
}

// T K Tᵀ, where T turns the vector whose unknowns start at `first`.
void turn_unknowns(Term& term, int first, Point turn) {
  for (int i = 0; i < term.size(); ++i) turn_pair(term.at(first, i), term.at(first + 1, i), turn);
  for (int i = 0; i < term.size(); ++i) turn_pair(term.at(i, first), term.at(i, first + 1), turn);
}

class SpringTerms final : public TermKind {
 public:
  SpringTerms(const Plate& plate, const PerField<FieldSupports>& supports)
      : plate_(plate), mesh_(plate.mesh()), supports_(supports) {}

  void for_each(const TermQuery& query, const TermVisitor& visit) const override {
    if (query.property != Property::stiffness) return;
    for (Index s = 0; s < count_of(plate_.model().supports); ++s) {
      for (int c = 0; c < count_of(component_names); ++c) {
        const Support& support = plate_.model().supports[s];
        if (support.spring[c] && support.pushes != c && query.numbering.has(field_of(c)))
          visit_component(s, c, visit);
      }
    }
    for (const Field field : query.numbering.fields()) {
      for (const Contact& contact : supports_[field].contacts) {
        if (contact.touches && contact.stiffness > 0) visit(at_contact(contact, field));
      }
    }
  }

 private:
  // A spring that only pushes is lumped at the nodes, so that each can let go by itself.
  static Term at_contact(const Contact& contact, Field field) {
    const Hold& hold = contact.hold;
    Term term({{hold.node, field}});
    term.add_square(contact.stiffness, hold.direction);
    term.support = hold.support;
    term.component = hold.component;
    term.ground.assign(hold.direction.begin(), hold.direction.end());
    return term;
  }

  void visit_component(Index support, int component, const TermVisitor& visit) const {
    const Field field = field_of(component);
    const double k = *plate_.model().supports[support].spring[component];
    const Selection& place = plate_.place_of_support(support);
    const auto give = [&](Term term, std::array<Point, 2> tangents = {}) {
      term.support = support;
      term.component = component;
      for (std::size_t i = 0; i < term.slots.size(); ++i)
        std::ranges::copy(direction_of(component, tangents[i % 2]),
                          std::back_inserter(term.ground));
      visit(term);
    };
    const std::vector<double> girths = whole_girths(support);
    for (const Index e : place.edges) {
      const Edge& edge = mesh_.edges[e];
      const double per_length =
          girths.empty() ? k : k / girths[mesh_.parts.labels[edge.label].opening];
      give(on_edge(e, component, per_length), edge.tangent);
    }
    for (const Index node : place.nodes) {
      Term term({{node, field}});
      term.add_square(k, direction_of(component));
      give(term);
    }
    if (place.zones.empty()) return;
    const Matrix3 bed = spring_along(direction_of(component), k);
    for (Index c = 0; c < count_of(mesh_.cells); ++c) {
      if (!place.zones[mesh_.cells[c].zone]) continue;
      give(term_on_cell(mesh_, c, field,
                        area_product(element_of(field), plate_.element_cell(c), bed)));
    }
  }

  // For springs that are given per hole: the length that each hole's total is spread over. A hole
  // that the clip halves gets half of it.
  std::vector<double> whole_girths(Index s) const {
    const Support& support = plate_.model().supports[s];
    if (!support.per_hole) return {};
    const Selection& place = plate_.place_of_support(s);
    const auto opening_of = [&](Index e) {
      return mesh_.parts.labels[mesh_.edges[e].label].opening;
    };
    if (!place.nodes.empty() || !place.zones.empty() ||
        std::ranges::count(place.edges, -1, opening_of) > 0) {
      throw InputError(
          "{}.per: the support is on more than holes. Name only holes, or remove this key.",
          support.place.key);
    }
    std::vector<double> girths(mesh_.parts.openings.size());
    for (const Index e : place.edges) {
      girths[opening_of(e)] +=
          norm(mesh_.chord(mesh_.edges[e])) / mesh_.parts.openings[opening_of(e)].modelled_share;
    }
    return girths;
  }

  Term on_edge(Index e, int component, double k) const {
    const Field field = field_of(component);
    const Side side = mesh_.edges[e].left;
    const Matrix3 s = spring_along(direction_of(component, unit(mesh_.chord(mesh_.edges[e]))), k);
    Term term = term_on_side(
        mesh_, side, field,
        side_product(element_of(field), plate_.element_cell(side.cell), side.number, s));
    if (!follows_edge(component)) return term;
    // Along its two chords, a stiff spring would hold two directions at a node, and so clamp a
    // curve. So each end is turned to the direction that the two share.
    const std::array<Point, 2>& turns = supports_[field].spring_turns.at({e, component});
    turn_unknowns(term, pair_start(field), turns[0]);
    turn_unknowns(term, 3 + pair_start(field), turns[1]);
    return term;
  }

  const Plate& plate_;
  const Mesh& mesh_;
  const PerField<FieldSupports>& supports_;
};

}  // namespace

std::unique_ptr<TermKind> spring_terms(const Plate& plate,
                                       const PerField<FieldSupports>& supports) {
  return std::make_unique<SpringTerms>(plate, supports);
}

}  // namespace perfora
