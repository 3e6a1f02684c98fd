#include "plate/stress/cuts/cut_beams.hpp"

#include "plate/stress/beam_stress.hpp"
#include "plate/system/terms/kinds.hpp"

namespace perfora {
namespace {

class BeamCut {
 public:
  BeamCut(const SolvedPlate& solved, const Cut& cut, Field field, Point about)
      : solved_(solved),
        nodes_(solved.plate.mesh().nodes),
        cut_(cut),
        field_(field),
        about_(about) {}

  Triple force() {
    const std::vector<Beam>& beams = solved_.plate.beams().all;
    for (Index b = 0; b < count_of(beams); ++b) {
      const Beam& beam = beams[b];
      const std::optional<double> fraction = cut_.parts(nodes_[beam.from], nodes_[beam.to]);
      if (!fraction) continue;
      add_on_left_end(beam, forces_of_beam(solved_.plate, solved_.loading, solved_.state, b));
      for (const Acceleration& gravity : solved_.loading.accelerations)
        divide_weight(beam, between(nodes_[beam.from], nodes_[beam.to], *fraction), gravity);
    }
    if (field_ == membrane) return sum_;
    for (const BeamJoint& joint : solved_.plate.beams().joints)
      add_warping(warping_term(solved_.plate.beams(), joint));
    return sum_;
  }

 private:
  void add(double factor, Point at, const Triple& load) {
    add_scaled(sum_, factor, resultant_of(field_, load, at - about_));
  }

  int left_end_of(const Beam& beam) const { return cut_.has_on_left(nodes_[beam.from]) ? 0 : 1; }
  Point end_of(const Beam& beam, int end) const { return nodes_[end == 0 ? beam.from : beam.to]; }

  void add_on_left_end(const Beam& beam, const ElementVector& loads) {
    const int end = left_end_of(beam);
    const int first = 6 * end + 3 * field_;
    add(1, end_of(beam, end), {loads[first], loads[first + 1], loads[first + 2]});
  }

  // As for a cell: its left node's share of the weight, less what really lies on the left.
  void divide_weight(const Beam& beam, Point crossing, const Acceleration& gravity) {
    if (!gravity.zones[solved_.plate.mesh().cells[beam.cells[0]].zone]) return;
    const Triple g = gravity.at(crossing);
    const ElementVector falling = {g[0], g[1], 0, g[2], 0, 0, g[0], g[1], 0, g[2], 0, 0};
    ElementVector loads{};
    for (const Square& square : beam.element.mass(false)) {
      const double amount = beam.share * square.weight * dot(square.row, falling);
      for (int i = 0; i < 12; ++i) loads[i] += amount * square.row[i];
    }
    add_on_left_end(beam, loads);
    const BeamSection& section = beam.element.section;
    const Point start = end_of(beam, left_end_of(beam));
    const double mass =
        beam.share * beam.element.density * section.area * distance(start, crossing);
    const Triple moment = {-section.offset * g[1], section.offset * g[0], 0};
    add(-mass, between(start, crossing, 0.5), on_unknowns(field_, g, moment));
  }

  // Its first node is the joint, and a beam runs from there to each of the others.
  void add_warping(const Term& term) {
    const auto is_parted = [&](Slot slot) {
      return cut_.parts(nodes_[term.slots[0].node], nodes_[slot.node]).has_value();
    };
    if (std::ranges::none_of(term.slots, is_parted)) return;
    const Numbering numbering(solved_.plate.n_nodes(), only(bending));
    const std::vector<double> moved = gather(term, numbering, solved_.state.displacement[bending]);
    const std::vector<Triple> forces = term.forces(moved);
    for (int k = 0; k < count_of(term.slots); ++k) {
      const Point at = nodes_[term.slots[k].node];
      if (cut_.has_on_left(at)) add(-1, at, forces[k]);
    }
  }

  const SolvedPlate& solved_;
  const std::vector<Point>& nodes_;
  const Cut& cut_;
  Field field_;
  Point about_;
  Triple sum_{};
};

}  // namespace

Triple through_beams(const SolvedPlate& solved, const Cut& cut, Field field, Point about) {
  return BeamCut(solved, cut, field, about).force();
}

}  // namespace perfora
