#include "plate/analysis/static_reading.hpp"

#include "plate/analysis/contact/contact.hpp"
#include "plate/analysis/equilibrium.hpp"
#include "plate/stress/beam_stress.hpp"
#include "plate/stress/patterns/tile_states.hpp"
#include "plate/stress/readings.hpp"
#include "plate/stress/recovery.hpp"
#include "plate/stress/trust/points.hpp"
#include "plate/stress/trust/singular.hpp"

namespace perfora {
namespace {

std::vector<std::shared_ptr<const TileStates>> states_of_tiles(
    const Plate& plate, const PerField<FieldSupports>& supports, const Loading& loading,
    const PlateState& state) {
  PerField<In> moved;
  for (const Field field : both_fields) {
    if (!supports[field].edges.empty()) moved[field] = state.displacement[field];
  }
  std::vector<std::shared_ptr<const TileStates>> tiles;
  for (std::size_t p = 0; p < plate.junctions().size(); ++p) {
    const PatternState own{*plate.junctions()[p], moved, *loading.on_tiles[p], state.share_on_tiles,
                           !state.stretch.in_cells.empty()};
    tiles.push_back(
        std::make_shared<const TileStates>(plate.junctions()[p], loading.on_tiles[p], own));
  }
  return tiles;
}

}  // namespace

void check_probes(const Plate& plate) {
  const Sites sites(plate);
  const Readings readings(plate, sites);
}

void take_solution(const PlateSystem& system, const Actions& actions, In solution,
                   PlateState& state, StaticResult& result, Check check) {
  Balance balance = check == Check::balance ? checked_balance(system, actions, solution)
                                            : balance_of(system, actions, solution);
  add_balance(system.plate().model(), balance, result);
  read_contacts(system, actions, solution, result);
  std::vector<double> moved = system.displacements(solution, actions);
  if (system.pinning() != Pinning::leave_free) system.free_motions().remove_from(moved);
  for (const Field field : system.numbering().fields()) {
    state.displacement[field] = system.numbering().part(moved, field);
    state.edge_reactions[field] = std::move(balance.on_edges[field]);
    state.point_reactions[field] = std::move(balance.at_points[field]);
  }
}

void recover_stresses(const Plate& plate, const Sites& sites,
                      const PerField<FieldSupports>& supports, const Loading& loading,
                      PlateState& state) {
  add_beam_reactions(plate, loading, state);
  state.tiles = states_of_tiles(plate, supports, loading, state);
  state.shear.resize(sites.count());
  for (const Field field : both_fields) {
    state.displacement[field].resize(std::size_t{3} * plate.n_nodes());
    state.stress[field].resize(sites.count());
    if (supports[field].edges.empty()) continue;
    average_stresses(plate, sites, field, supports[field], loading, state);
    fit_edge_stresses(plate, sites, field, supports[field], loading, state);
    if (field == bending) find_shear_forces(plate, sites, state);
  }
}

std::vector<Warning> read_result(const Plate& plate, const Sites& sites,
                                 const PerField<FieldSupports>& supports, const Loading& loading,
                                 const PlateState& state, StaticResult& result) {
  Readings(plate, sites).read(supports, loading, state, result);
  read_stiffeners(plate, beam_ends(plate, loading, state), result);
  return judge_result(plate, sites, supports, loading, state, result);
}

std::vector<Warning> judge_result(const Plate& plate, const Sites& sites,
                                  const PerField<FieldSupports>& supports, const Loading& loading,
                                  const PlateState& state, StaticResult& result) {
  std::vector<Warning> warnings;
  if (result.imbalance > 1e-5) {
    warnings.push_back(
        {"imbalance",
         fmt::format("the reactions miss the loads by {:.1e} of their size.", result.imbalance)});
  }
  std::vector<Joint> joints;
  for (const Field field : both_fields) {
    if (supports[field].edges.empty()) continue;
    const PointEffects effects =
        point_effects(plate, field, supports[field], loading, state.displacement[field],
                      state.point_reactions[field]);
    if (const auto warning = mark_point_effects(field, effects, result))
      warnings.push_back(*warning);
    std::ranges::copy(suspect_joints(plate, sites, field, supports[field], loading),
                      std::back_inserter(joints));
  }
  mark_singular_peaks(plate, joints, result);
  if (const auto warning = singular_peak(plate.mesh(), result)) warnings.push_back(*warning);
  return warnings;
}

void add_warnings(const std::vector<Named<Warning>>& by_load_case, Results& results) {
  std::map<std::string, Names> names_of;
  for (const auto& [name, warning] : by_load_case)
    names_of[warning.message].push_back(fmt::format("\"{}\"", name));
  for (auto [name, warning] : by_load_case) {
    const Names names = std::exchange(names_of[warning.message], {});
    if (names.empty()) continue;
    if (!name.empty()) warning.message = fmt::format("in {}, {}", list_of(names), warning.message);
    results.warnings.push_back(std::move(warning));
  }
}

}  // namespace perfora
