// The stiffeners: a term for each beam, and one for the warping at each joint between two.
#include "plate/system/terms/kinds.hpp"

namespace perfora {
namespace {

class StiffenerTerms final : public TermKind {
 public:
  explicit StiffenerTerms(const Plate& plate) : beams_(plate.beams()) {}

  void for_each(const TermQuery& query, const TermVisitor& visit) const override {
    for (Index b = 0; b < count_of(beams_.all); ++b) {
      const Beam& beam = beams_.all[b];
      const std::array slots = slots_of(beam);
      Term term({slots.begin(), slots.end()});
      term.cell = beam.cells[0];
      for (const Square& square : squares_of(b, query))
        term.add_square(beam.share * square.weight, square.row);
      visit(term);
    }
    if (query.property != Property::stiffness) return;
    for (const BeamJoint& joint : beams_.joints) visit(warping_term(beams_, joint));
  }

  std::vector<std::vector<Slot>> links() const override {
    std::vector<std::vector<Slot>> groups;
    for (const Beam& beam : beams_.all) {
      const std::array slots = slots_of(beam);
      groups.emplace_back(slots.begin(), slots.end());
    }
    for (const BeamJoint& joint : beams_.joints)
      groups.push_back(warping_term(beams_, joint).slots);
    return groups;
  }

 private:
  std::vector<Square> squares_of(Index b, const TermQuery& query) const {
    const BeamElement& element = beams_.all[b].element;
    if (query.property == Property::stiffness) return element.stiffness();
    if (query.is_mass()) return element.mass(query.property == Property::lumped_mass);
    if (query.prestress->in_beams.empty()) return {};
    return element.geometric_stiffness(query.prestress->in_beams[b]);
  }

  const Beams& beams_;
};

}  // namespace

// E Γ (τ₂ − τ₁)² / ((L₁ + L₂)/2). Without it a compressed rib trips far too early. The image in a
// symmetry plane twists the other way, and has half of that energy.
Term warping_term(const Beams& beams, const BeamJoint& joint) {
  const bool with_image = joint.second < 0;
  const Beam& first = beams.all[joint.first];
  const Beam& second = beams.all[with_image ? joint.first : joint.second];
  std::vector<Slot> slots = {{joint.node, bending}};
  std::vector<double> change(3);
  const auto add_twist = [&](const Beam& beam, double factor) {
    // τ = (r at the far end − r at the joint) · s / L, with s pointing away from the joint.
    const Point chord = beam.from == joint.node ? beam.element.chord : -beam.element.chord;
    const Point rate = factor / dot(chord, chord) * chord;
    slots.push_back({beam.from == joint.node ? beam.to : beam.from, bending});
    change.insert(change.end(), {0, rate.x, rate.y});
    change[1] -= rate.x;
    change[2] -= rate.y;
  };
  add_twist(first, with_image ? 2 : 1);
  if (!with_image) add_twist(second, -1);
  const double stiffness =
      std::min(first.element.warping_stiffness(), second.element.warping_stiffness());
  const double length = (norm(first.element.chord) + norm(second.element.chord)) / 2;
  Term term(std::move(slots));
  term.cell = first.cells[0];
  term.add_square(first.share * (with_image ? 0.5 : 1) * stiffness / length, change);
  return term;
}

std::unique_ptr<TermKind> stiffener_terms(const Plate& plate) {
  return std::make_unique<StiffenerTerms>(plate);
}

}  // namespace perfora
