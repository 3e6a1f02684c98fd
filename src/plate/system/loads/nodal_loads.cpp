#include "plate/system/loads/nodal_loads.hpp"

#include "plate/elements/parent.hpp"
#include "plate/system/junctions/tile_loads.hpp"
#include "plate/system/loads/formula_loads.hpp"
#include "plate/system/terms/assembly.hpp"

namespace perfora {
namespace {

// Adds up the loads on the cells, in one field.
class FieldLoads {
 public:
  FieldLoads(const Terms& terms, Field field, Out sum)
      : plate_(terms.plate()),
        mesh_(plate_.mesh()),
        numbering_(terms.numbering()),
        field_(field),
        element_(element_of(field)),
        sum_(sum) {}

  void add(const AreaLoad& load) {
    const auto intensity_in = [&](Index c) -> Intensity {
      return [&, c](Point p) { return on_unknowns(field_, load.at(plate_.section_of(c), p)); };
    };
    if (load.uniform) {
      const auto share_of = [&](Index c) -> ElementVector {
        if (!load.zones[mesh_.cells[c].zone]) return {};
        return area_load(element_, plate_.element_cell(c), intensity_in(c));
      };
      for_each_corner(plate_, Sharing::among_twins, share_of,
                      [&](Index c, int k, const ElementVector& share) { add_corner(c, k, share); });
      return;
    }
    std::vector<Side> cells;
    for (Index c = 0; c < count_of(mesh_.cells); ++c) {
      if (load.zones[mesh_.cells[c].zone]) cells.push_back({c, whole_cell});
    }
    add_formula(cells, [&](Index k) { return intensity_in(cells[k].cell); });
  }

  void add(const EdgeLoad& load) {
    const auto intensity_on = [&](Index k) -> Intensity {
      return [&, k](Point p) { return load.intensity(mesh_, load.edges[k], field_, p); };
    };
    std::vector<Side> sides;
    sides.reserve(load.edges.size());
    for (const Index e : load.edges) sides.push_back(mesh_.edges[e].left);
    if (!load.uniform) return add_formula(sides, intensity_on);
    for (Index k = 0; k < count_of(sides); ++k) {
      const auto [c, number] = sides[k];
      add_cell(c, side_load(element_, plate_.element_cell(c), number, intensity_on(k)));
    }
  }

  void add(const PointLoad& load) {
    const ElementCell cell = plate_.element_cell(load.spot.cell);
    add_cell(load.spot.cell,
             load_at(element_, cell, natural_of(cell, load.spot.point), load.on_unknowns[field_]));
  }

  void add(const SampledLoad& load) {
    add_cell(load.cell, load_at(element_, plate_.element_cell(load.cell), load.at,
                                on_unknowns(field_, load.force)));
  }

  void add_beam_heat(In strains) {
    for (Index b = 0; b < count_of(strains); ++b) {
      const Beam& beam = plate_.beams().all[b];
      const ElementVector load = beam.element.heat_load(strains[b]);
      const std::array slots = slots_of(beam);
      for (int k = 0; k < count_of(slots); ++k) {
        if (slots[k].field == field_)
          numbering_.add(sum_, slots[k], beam.share,
                         {load[3 * k], load[3 * k + 1], load[3 * k + 2]});
      }
    }
  }

  void add_heat(const std::vector<CornerValues>& strains) {
    for (Index c = 0; c < count_of(strains); ++c)
      add_cell(c, element_.free_strain(plate_.element_cell(c), strains[c]).load);
  }

 private:
  // On one thread, which is all that a formula serves.
  void add_formula(const std::vector<Side>& places,
                   const std::function<Intensity(Index)>& intensity_of) {
    const auto rule_for = [&](Index k) {
      return FormulaLoad(plate_.element_cell(places[k].cell), places[k].number, intensity_of(k));
    };
    double scale = 0;
    for (Index k = 0; k < count_of(places); ++k) scale = std::max(scale, rule_for(k).largest());
    for (Index k = 0; k < count_of(places); ++k)
      add_cell(places[k].cell, rule_for(k).on_corners(element_, scale));
  }

  void add_corner(Index c, int k, const ElementVector& share) {
    numbering_.add(sum_, {mesh_.cells[c].node[k], field_}, 1,
                   {share[3 * k], share[3 * k + 1], share[3 * k + 2]});
  }

  void add_cell(Index c, const ElementVector& share) {
    for (int k = 0; k < mesh_.cells[c].size(); ++k) add_corner(c, k, share);
  }

  const Plate& plate_;
  const Mesh& mesh_;
  const Numbering& numbering_;
  Field field_;
  const Element& element_;
  Out sum_;
};

// A term's weight is its mass times the acceleration at its nodes.
void add_weights(const Terms& terms, const Acceleration& gravity, Out sum) {
  const Mesh& mesh = terms.plate().mesh();
  terms.for_each(Property::mass, [&](const Term& term) {
    if (!gravity.zones[mesh.cells[term.cell].zone]) return;
    std::vector<double> acceleration;
    for (const Slot slot : term.slots) {
      const Triple own = on_unknowns(slot.field, gravity.at(mesh.nodes[slot.node]));
      acceleration.insert(acceleration.end(), own.begin(), own.end());
    }
    const std::vector<Triple> forces = term.forces(acceleration);
    for (int k = 0; k < count_of(term.slots); ++k) {
      if (terms.numbering().has(term.slots[k].field))
        terms.numbering().add(sum, term.slots[k], 1, forces[k]);
    }
  });
}

}  // namespace

std::vector<double> nodal_loads(const Terms& terms, const Loading& loading) {
  std::vector<double> sum(terms.numbering().n_unknowns());
  for (const Field field : terms.numbering().fields()) {
    FieldLoads loads(terms, field, sum);
    for (const AreaLoad& load : loading.on_areas) loads.add(load);
    for (const EdgeLoad& load : loading.on_edges) loads.add(load);
    for (const PointLoad& load : loading.at_points) loads.add(load);
    for (const SampledLoad& load : loading.on_discs) loads.add(load);
    loads.add_beam_heat(loading.beam_strain);
    loads.add_heat(loading.free_strain[field]);
    // A loading whose heat has been cleared has none on its tiles either.
    const auto part =
        loading.free_strain[field].empty() ? TileLoads::Part::forces : TileLoads::Part::all;
    for (std::size_t p = 0; p < loading.on_tiles.size(); ++p)
      add_junction_loads(*terms.plate().junctions()[p], *loading.on_tiles[p], terms.numbering(),
                         field, part, sum);
  }
  for (const Acceleration& gravity : loading.accelerations) add_weights(terms, gravity, sum);
  return sum;
}

}  // namespace perfora
