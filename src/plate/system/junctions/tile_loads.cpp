#include "plate/system/junctions/tile_loads.hpp"

#include "plate/system/junctions/quadratic_fit.hpp"
#include "plate/system/loads/hole_loads.hpp"
#include "plate/system/loads/nodal_loads.hpp"
#include "plate/system/spread.hpp"

namespace perfora {
namespace {

// Those that a formula may stand for, in a load that can lie on a tile.
std::vector<Magnitude*> magnitudes_in(Load& load) {
  using List = std::vector<Magnitude*>;
  const auto all_of = [](Magnitudes& vector) { return List{&vector[0], &vector[1], &vector[2]}; };
  return std::visit(ByKind{[](Pressure& p) { return List{&p.stress}; },
                           [&](Gravity& g) { return all_of(g.acceleration); },
                           [](Temperature& t) {
                             return List{&t.mean, &t.difference};
                           },
                           [&](Traction& t) { return all_of(t.stress); },
                           [](NormalTraction& t) { return List{&t.stress}; },
                           [&](LineForce& f) { return all_of(f.per_length); },
                           [&](TotalForce& f) { return all_of(f.force); },
                           [](EdgeMoment& m) { return List{&m.per_length}; },
                           [](PointForce&) { return List{}; }, [](Settlement&) { return List{}; }},
                    load.action);
}

Loading part_in_sector(Loading loading, const Mesh& tile, int sector) {
  const auto is_outside = [&](Index cell) { return tile.cells[cell].zone != sector; };
  std::vector<bool> zones(tile.parts.zones.size());
  zones[sector] = true;
  for (AreaLoad& load : loading.on_areas) load.zones = zones;
  for (Acceleration& gravity : loading.accelerations) gravity.zones = zones;
  for (EdgeLoad& load : loading.on_edges)
    std::erase_if(load.edges, [&](Index e) { return is_outside(tile.edges[e].left.cell); });
  for (std::vector<CornerValues>& strains : loading.free_strain) {
    for (Index c = 0; c < count_of(strains); ++c) {
      if (is_outside(c)) strains[c] = {};
    }
  }
  return loading;
}

}  // namespace

TileLoads::TileLoads(const Plate& whole, std::shared_ptr<const Junctions> junctions,
                     const LoadCase& load_case)
    : junctions_(std::move(junctions)) {
  for (const Load& load : load_case.loads) add(whole, load);
  add_offsets(whole.model());
  for (const Field field : both_fields) by_sector_[field] = nodal_loads_by_sector(field);
}

void TileLoads::add(const Plate& whole, const Load& load) {
  const PatternMesh& pattern = junctions_->pattern();
  if (load.place.at || load.factor == 0) return;
  Load own = load;
  own.place.on.clear();
  std::vector<double> weights(pattern.n_tiles(), 1);
  if (load.place.on.empty()) return add_shapes(own, weights);

  const Selection place = whole.places().select(load.place, wanted_by(load));
  if (!place.zones.empty() && !place.zones[pattern.zone]) return;
  own.place.on = {place.zones.empty() ? "holes" : "plate"};
  for (Index t = 0; place.zones.empty() && t < pattern.n_tiles(); ++t)
    weights[t] = place.labels[pattern.labels[t]] ? 1 : 0;
  if (std::ranges::max(weights) == 0) return;

  if (auto* const total = std::get_if<TotalForce>(&own.action)) {
    if (total->bearing) {
      Load pins = own;
      std::get<TotalForce>(pins.action).force[2] = {};
      pins.factor /= count_pins(whole.mesh(), place).all();
      add_shapes(pins, weights);
      *total = {{Magnitude{}, Magnitude{}, total->force[2]}};
    }
    own.factor *= place.zones.empty() ? girth_of(pattern.tile) / length_of(whole.mesh(), place)
                                      : area_of(pattern.tile.mesh) /
                                            Spread(whole, load.place, Wanted::anything).extent();
  }
  add_shapes(own, weights);
}

void TileLoads::add_shapes(Load own, const std::vector<double>& weights) {
  std::vector<std::pair<Magnitude*, Magnitude>> formulas;
  for (Magnitude* magnitude : magnitudes_in(own)) {
    if (magnitude->formula) formulas.emplace_back(magnitude, std::exchange(*magnitude, {}));
  }
  add_shape(own, weights);
  if (formulas.empty()) return;

  for (Magnitude* magnitude : magnitudes_in(own)) *magnitude = {};
  const PatternMesh& pattern = junctions_->pattern();
  const QuadraticFit fit(pattern.tiling, pattern.n_tiles());
  for (const auto& [magnitude, formula] : formulas) {
    std::vector by_term(QuadraticFit::n_terms, weights);
    for (Index t = 0; t < pattern.n_tiles(); ++t) {
      if (weights[t] == 0) continue;
      const QuadraticFit::Result fitted = fit.of(formula, pattern.center(t));
      for (int k = 0; k < QuadraticFit::n_terms; ++k) by_term[k][t] = fitted.amounts[k];
    }
    for (int k = 0; k < QuadraticFit::n_terms; ++k) {
      *magnitude = fit.term(k);
      add_shape(own, std::move(by_term[k]));
    }
    *magnitude = {};
  }
}

void TileLoads::add_shape(const Load& own, std::vector<double> by_tile) {
  if (!acts_on(own, membrane) && !acts_on(own, bending)) return;
  shapes_.push_back(loading_of(junctions_->tile(), cases_.emplace_back(LoadCase{"", {own}})));
  amounts_.push_back(std::move(by_tile));
}

void TileLoads::add_offsets(const Model& whole) {
  Loading moved;
  for (Index s = 0; s < count_of(junctions_->tile().model().supports); ++s)
    moved.settlements.push_back(whole.supports[junctions_->support_number(s)].offset);
  if (std::ranges::count(moved.settlements, ByComponent{}) == count_of(moved.settlements)) return;
  shapes_.push_back(std::move(moved));
  amounts_.emplace_back(junctions_->pattern().n_tiles(), 1);
}

std::vector<double> TileLoads::pull_of_ground(Index shape, const Term& spring) const {
  const std::vector<ByComponent>& settlements = shapes_[shape].settlements;
  const double movement =
      settlements.empty() ? 0 : settlements[spring.support][spring.component].value_or(0);
  std::vector<double> forces;
  for (const Triple& at_slot : spring.forces(spring.ground)) {
    for (const double force : at_slot) forces.push_back(movement * force);
  }
  return forces;
}

std::vector<Columns> TileLoads::nodal_loads_by_sector(Field field) const {
  const Plate& tile = junctions_->tile();
  const Terms terms(tile, only(field));
  const Index n = 3 * tile.n_nodes();
  std::vector<Columns> all(tile.sections().size(), Columns::Zero(n, n_shapes()));
  for (Index k = 0; k < n_shapes(); ++k) {
    const bool acts = k < count_of(cases_) && acts_on(cases_[k].loads[0], field);
    for (int sector = 0; acts && sector < count_of(all); ++sector) {
      const std::vector<double> loads =
          nodal_loads(terms, part_in_sector(shapes_[k], tile.mesh(), sector));
      all[sector].col(k) = Eigen::VectorXd::Map(loads.data(), n);
    }
    if (shapes_[k].settlements.empty()) continue;
    terms.for_each(Property::stiffness, [&](const Term& spring) {
      const std::vector<double> pull = pull_of_ground(k, spring);
      for (int i = 0; i < spring.size(); ++i)
        all[tile.section_number(spring.cell)](3 * spring.slots[i / 3].node + i % 3, k) += pull[i];
    });
  }
  return all;
}

Columns TileLoads::on(const JunctionKind& kind, Field field, Part part) const {
  Columns loads =
      Columns::Zero(Offset{3} * count_of(kind.nodes), Offset{n_shapes()} * count_of(kind.sectors));
  for (Index s = 0; s < count_of(kind.sectors); ++s) {
    const JunctionKind::Sector& sector = kind.sectors[s];
    auto own = loads.middleCols(Offset{s} * n_shapes(), n_shapes());
    for (int number = 0; number < count_of(by_sector_[field]); ++number) {
      if (sector.number != number && sector.number != every_sector) continue;
      for (Offset node = 0; node < count_of(sector.own_node); ++node) {
        if (sector.own_node[node] >= 0)
          own.middleRows(Offset{3} * sector.own_node[node], 3) +=
              by_sector_[field][number].middleRows(3 * node, 3);
      }
    }
    for (Index k = 0; k < n_shapes(); ++k) {
      const bool is_heat = !shapes_[k].free_strain[field].empty();
      if (part == (is_heat ? Part::forces : Part::heat)) own.col(k).setZero();
    }
  }
  return loads;
}

Columns TileLoads::amounts(JunctionBatch batch) const {
  const JunctionKind& kind = junctions_->kind(batch.kind);
  Columns all(n_shapes() * count_of(kind.sectors), batch.count);
  for (Index row = 0; row < all.rows(); ++row) {
    for (Index j = 0; j < batch.count; ++j)
      all(row, j) = amounts_[row % n_shapes()][kind.tile(batch.first + j, row / n_shapes())];
  }
  return all;
}

Columns TileLoads::amounts(std::span<const Index> tiles) const {
  Columns all(n_shapes(), count_of(tiles));
  for (Index k = 0; k < n_shapes(); ++k) {
    for (Index j = 0; j < count_of(tiles); ++j) all(k, j) = amounts_[k][tiles[j]];
  }
  return all;
}

void add_junction_loads(const Junctions& junctions, const TileLoads& loads,
                        const Numbering& numbering, Field field, TileLoads::Part part, Out sum) {
  std::vector<Columns> condensed(junctions.n_kinds());
  for (Index k = 0; k < junctions.n_kinds(); ++k)
    condensed[k] = transposed_times(junctions.in(field).elements[k].shapes,
                                    loads.on(junctions.kind(k), field, part));
  for (const JunctionBatch batch : junctions.batches()) {
    scatter(junctions.kind(batch.kind), batch, numbering, field,
            times(condensed[batch.kind], loads.amounts(batch)), sum);
  }
}

}  // namespace perfora
