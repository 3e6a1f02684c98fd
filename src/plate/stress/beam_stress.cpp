// An offset beam's strains are best at its middle, and several percent off at its ends. So a node
// takes them from the line through the middles of the two beams that lead up to it.
#include "plate/stress/beam_stress.hpp"

#include <set>

#include "plate/system/terms/kinds.hpp"

namespace perfora {
namespace {

using Displacements = PerField<std::vector<double>>;

ElementVector unknowns_of(const Beam& beam, const Displacements& displacements) {
  ElementVector q{};
  const std::array slots = slots_of(beam);
  for (int i = 0; i < 12; ++i) {
    const std::vector<double>& own = displacements[slots[i / 3].field];
    if (!own.empty()) q[i] = own[3 * slots[i / 3].node + i % 3];
  }
  return q;
}

double free_strain_of(const Loading& loading, Index beam) {
  return loading.beam_strain.empty() ? 0 : loading.beam_strain[beam];
}

// The strains that cause stress: the axial one, the curvature and the lateral curvature.
class BeamReader {
 public:
  BeamReader(const Plate& plate, const Loading& loading, const Displacements& displacements)
      : beams_(plate.beams().all), loading_(loading), displacements_(displacements) {
    for (const BeamJoint& joint : plate.beams().joints) {
      if (joint.second < 0) {
        mirrored_.insert({joint.first, joint.node});
        continue;
      }
      onward_[{joint.first, joint.node}] = joint.second;
      onward_[{joint.second, joint.node}] = joint.first;
    }
  }

  Triple at(Index b, double fraction) const {
    const BeamStrains rows = beams_[b].element.strains(fraction);
    const ElementVector q = unknowns_of(beams_[b], displacements_);
    return {dot(rows.axial, q) - free_strain_of(loading_, b), dot(rows.curvature, q),
            dot(rows.lateral_curvature, q)};
  }

  Triple at_end(Index b, int end) const {
    const Beam& beam = beams_[b];
    if (beam.element.bridges) return at(b, end);  // which is exact, with no plate beside it
    const Index behind = end == 0 ? beam.to : beam.from;
    const auto found = onward_.find({b, behind});
    if (found == onward_.end() || !continues(beam, beams_[found->second])) return at(b, end);
    const Beam& other = beams_[found->second];
    Triple farther = at(found->second, 0.5);
    if (dot(beam.element.chord, other.element.chord) < 0) farther[2] = -farther[2];
    const double length = norm(beam.element.chord);
    const double reach = length / (length + norm(other.element.chord));
    Triple strains{};
    add_scaled(strains, 1 + reach, at(b, 0.5));
    add_scaled(strains, -reach, farther);
    return strains;
  }

  // θ″, which bends a beam sideways as it twists about its foot. Nothing holds a beam against that
  // at its end, at a sharp turn, or beside a bridge.
  double change_of_twist(Index b, int end) const {
    const Beam& beam = beams_[b];
    const Index node = end == 0 ? beam.from : beam.to;
    const double outward = end == 0 ? -1 : 1;
    const double length = norm(beam.element.chord);
    if (beam.element.bridges) return 0;
    if (mirrored_.contains({b, node})) return outward * -2 * twist(beam) / length;
    const auto found = onward_.find({b, node});
    if (found == onward_.end() || beams_[found->second].element.bridges) return 0;
    const Beam& next = beams_[found->second];
    return outward * (twist(next) - twist(beam)) / ((length + norm(next.element.chord)) / 2);
  }

 private:
  double twist(const Beam& beam) const {
    return dot(beam.element.strains().twist, unknowns_of(beam, displacements_));
  }

  static bool continues(const Beam& a, const Beam& b) {
    return !b.element.bridges && a.element.section.offset == b.element.section.offset;
  }

  const std::vector<Beam>& beams_;
  const Loading& loading_;
  const Displacements& displacements_;
  std::map<std::pair<Index, Index>, Index> onward_;  // from a beam, past one of its nodes
  std::set<std::pair<Index, Index>> mirrored_;       // the same, where its image follows
};

BeamEnd values_of(const BeamElement& element, const Triple& strains, double change_of_twist = 0) {
  const auto [axial, curvature, lateral] = strains;
  BeamEnd values{element.young * element.section.area * axial,
                 element.young * element.section.inertia * curvature};
  for (const Point corner : element.section.corners) {
    const double sideways = lateral - (element.section.offset + corner.y) * change_of_twist;
    for (const double y : {corner.x, -corner.x})
      values.fibres.push_back(element.young * (axial + corner.y * curvature + y * sideways));
  }
  return values;
}

void keep_largest(BeamValues& largest, const BeamValues& other) {
  for (const auto part : {&BeamValues::stress, &BeamValues::force, &BeamValues::moment}) {
    if (std::abs(other.*part) > std::abs(largest.*part)) largest.*part = other.*part;
  }
}

}  // namespace

std::vector<double> axial_forces(const Plate& plate, const Loading& loading,
                                 const Displacements& displacements) {
  const BeamReader reader(plate, loading, displacements);
  std::vector<double> forces(plate.beams().all.size());
  for (Index b = 0; b < count_of(forces); ++b)
    forces[b] = values_of(plate.beams().all[b].element, reader.at(b, 0.5)).force;
  return forces;
}

ElementVector forces_of_beam(const Plate& plate, const Loading& loading, const PlateState& state,
                             Index beam) {
  const Beam& own = plate.beams().all[beam];
  const ElementVector q = unknowns_of(own, state.displacement);
  ElementVector forces = own.element.heat_load(own.share * free_strain_of(loading, beam));
  for (const Square& square : own.element.stiffness()) {
    const double resistance = own.share * square.weight * dot(square.row, q);
    for (int i = 0; i < 12; ++i) forces[i] -= resistance * square.row[i];
  }
  return forces;
}

void add_beam_reactions(const Plate& plate, const Loading& loading, PlateState& state) {
  if (!plate.beams().all.empty()) state.support_reactions = state.edge_reactions;
  for (Index b = 0; b < count_of(plate.beams().all); ++b) {
    const ElementVector forces = forces_of_beam(plate, loading, state, b);
    const std::array slots = slots_of(plate.beams().all[b]);
    for (int k = 0; k < count_of(slots); ++k) {
      add_scaled(state.edge_reactions[slots[k].field][slots[k].node], 1,
                 {forces[3 * k], forces[3 * k + 1], forces[3 * k + 2]});
    }
  }
  if (state.displacement[bending].empty()) return;
  const Numbering numbering(plate.n_nodes(), only(bending));
  for (const BeamJoint& joint : plate.beams().joints) {
    const Term term = warping_term(plate.beams(), joint);
    const std::vector<Triple> forces =
        term.forces(gather(term, numbering, state.displacement[bending]));
    for (int k = 0; k < count_of(forces); ++k)
      add_scaled(state.edge_reactions[bending][term.slots[k].node], -1, forces[k]);
  }
}

std::vector<BeamEnd> beam_ends(const Plate& plate, const Loading& loading,
                               const PlateState& state) {
  const BeamReader reader(plate, loading, state.displacement);
  std::vector<BeamEnd> ends;
  for (Index b = 0; b < count_of(plate.beams().all); ++b) {
    for (const int end : {0, 1}) {
      ends.push_back(values_of(plate.beams().all[b].element, reader.at_end(b, end),
                               reader.change_of_twist(b, end)));
    }
  }
  return ends;
}

void read_stiffeners(const Plate& plate, const std::vector<BeamEnd>& ends, StaticResult& result) {
  const std::vector<Stiffener>& stiffeners = plate.model().stiffeners;
  result.beams.resize(plate.beams().all.size());
  for (const Stiffener& stiffener : stiffeners) result.stiffeners.push_back({stiffener.name});
  for (Index b = 0; b < count_of(result.beams); ++b) {
    const Beam& beam = plate.beams().all[b];
    StiffenerPeak& peak = result.stiffeners[beam.stiffener];
    for (const int end : {0, 1}) {
      const BeamEnd& at_end = ends[2 * b + end];
      BeamValues own{0, at_end.force, at_end.moment};
      for (const double stress : at_end.fibres) own.stress = std::max(own.stress, std::abs(stress));
      if (own.stress >= peak.largest.stress)
        peak.at = plate.mesh().nodes[end == 0 ? beam.from : beam.to];
      keep_largest(peak.largest, own);
      keep_largest(result.beams[b], own);
    }
  }
  for (std::size_t s = 0; s < stiffeners.size(); ++s) {
    const std::optional<double> allowed = stiffeners[s].material.allowable;
    const StiffenerPeak& peak = result.stiffeners[s];
    if (allowed) result.count_toward_utilization({peak.largest.stress, peak.at}, *allowed);
  }
}

std::vector<double> stiffener_masses(const Plate& plate) {
  std::vector<double> masses(plate.model().stiffeners.size());
  for (const Beam& beam : plate.beams().all) {
    const BeamElement& element = beam.element;
    masses[beam.stiffener] +=
        beam.share * element.density * element.section.area * norm(element.chord);
  }
  return masses;
}

}  // namespace perfora
