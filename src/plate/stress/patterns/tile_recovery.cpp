#include "plate/stress/patterns/tile_recovery.hpp"

#include <set>

#include "plate/stress/recovery.hpp"

namespace perfora {
namespace {

void average_in(const Junctions& junctions, Field field, const Loading& loading,
                PlateState& state) {
  average_stresses(junctions.tile(), Sites(junctions.tile()), field, junctions.in(field).supports,
                   loading, state);
}

// The rest of the recovery.
void fit_in(const Junctions& junctions, Field field, const Loading& loading, PlateState& state) {
  const Plate& tile = junctions.tile();
  const JunctionField& own = junctions.in(field);
  add_spring_reactions(junctions, field, state);
  const Sites sites(tile);
  fit_edge_stresses(tile, sites, field, own.supports, loading, state);
  if (field == bending) find_shear_forces(tile, sites, state);
}

// The stresses and then the shear forces.
Columns as_column(const PlateState& state, Field field) {
  const Index n = count_of(state.shear);
  Columns column(5 * n, 1);
  for (Index node = 0; node < n; ++node) {
    for (int c = 0; c < 3; ++c) column(3 * node + c, 0) = state.stress[field][node][c];
    column(3 * n + 2 * node, 0) = state.shear[node].x;
    column(3 * n + 2 * node + 1, 0) = state.shear[node].y;
  }
  return column;
}

Columns recovered(const Junctions& junctions, Field field, const Loading& loading,
                  PlateState state) {
  average_in(junctions, field, loading, state);
  fit_in(junctions, field, loading, state);
  return as_column(state, field);
}

using NodeSets = std::vector<std::set<Index>>;

// For each node, those of its cells; and on the hole, those up to so many edges away.
NodeSets nodes_near(const Plate& tile, int along_hole) {
  const Mesh& mesh = tile.mesh();
  NodeSets near(mesh.nodes.size());
  for (const Cell& cell : mesh.cells) {
    for (const Index node : cell) near[node].insert(cell.begin(), cell.end());
  }
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    Index ahead = e;
    for (int step = 0; step < along_hole; ++step, ahead = tile.boundary().next(ahead)) {
      near[mesh.edges[e].from].insert(mesh.edges[ahead].to);
      near[mesh.edges[ahead].to].insert(mesh.edges[e].from);
    }
  }
  return near;
}

// The nodes whose displacements the stress and the shear force at each node may depend on.
NodeSets sources_of(const Plate& tile, Field field) {
  // The edge fit takes nine nodes, which beside a corner are all on one hand.
  int fit_reach = 4;
  for (Index e = 0; e < count_of(tile.mesh().edges); ++e) {
    if (!tile.boundary().is_smooth(e)) fit_reach = 8;
  }
  constexpr int shear_reach = 2;  // and the shear force on an edge five of its results
  NodeSets of_stress = nodes_near(tile, fit_reach);
  if (field == membrane) return of_stress;
  NodeSets sources = nodes_near(tile, shear_reach);
  for (std::set<Index>& own : sources) {
    for (const Index node : std::exchange(own, {}))
      own.insert(of_stress[node].begin(), of_stress[node].end());
  }
  return sources;
}

// Nodes of one colour never act on the same node, so one trial can move them all.
std::vector<int> colours_for(const NodeSets& sources) {
  std::vector<std::vector<Index>> targets(sources.size());
  for (Index node = 0; node < count_of(sources); ++node) {
    for (const Index source : sources[node]) targets[source].push_back(node);
  }
  std::vector<int> colours(sources.size(), -1);
  for (Index node = 0; node < count_of(sources); ++node) {
    std::vector<bool> taken(sources.size() + 1);
    for (const Index target : targets[node]) {
      for (const Index rival : sources[target]) taken[colours[rival] + 1] = true;
    }
    colours[node] =
        static_cast<int>(std::find(taken.begin() + 1, taken.end(), false) - taken.begin()) - 1;
  }
  return colours;
}

// Guards against a recovery that reaches farther than sources_of knows.
void require_faithful(const Junctions& junctions, Field field, const TileRecovery& matrices) {
  PlateState state = state_at_rest(junctions.tile());
  std::vector<double>& moved = state.displacement[field];
  for (Index k = 0; k < count_of(moved); ++k) moved[k] = std::sin(1.0 * k * k);
  const Columns exact = recovered(junctions, field, {}, state);
  const Columns column = Columns::Map(moved.data(), count_of(moved), 1);
  if (!times(matrices.stress, column).isApprox(exact.topRows(matrices.stress.rows()), 1e-9) ||
      !times(matrices.shear, column).isApprox(exact.bottomRows(matrices.shear.rows()), 1e-9))
    throw std::logic_error("the tile's matrices do not give the recovered stresses");
}

// The matrices of whatever `recover` does to a state that has only displacements.
TileRecovery by_trials(const Plate& tile, Field field, const NodeSets& sources,
                       const std::function<void(PlateState&)>& recover) {
  const Index n = tile.n_nodes();
  const std::vector<int> colours = colours_for(sources);
  std::vector<Columns> trials(std::size_t{3} * (std::ranges::max(colours) + 1));
  in_parallel(count_of(trials), [&](Index trial) {
    PlateState state = state_at_rest(tile);
    for (Index node = 0; node < n; ++node)
      state.displacement[field][3 * node + trial % 3] = colours[node] == trial / 3 ? 1 : 0;
    recover(state);
    trials[trial] = as_column(state, field);
  });

  const auto rows_from = [&](Index first, int a_node) {
    SparseEntries entries;
    for (Index row = 0; row < a_node * n; ++row) {
      for (const Index source : sources[row / a_node]) {
        for (int c = 0; c < 3; ++c) {
          if (const double value = trials[3 * colours[source] + c](first + row, 0); value != 0)
            entries.emplace_back(row, 3 * source + c, value);
        }
      }
    }
    return sparse_of(a_node * n, 3 * n, entries);
  };
  return {rows_from(0, 3), rows_from(3 * n, field == bending ? 2 : 0)};
}

// The cells' own stresses cost most, and need the fewest trials, so they are tried first and alone.
TileRecovery make_tile_recovery(const Junctions& junctions, Field field) {
  const Plate& tile = junctions.tile();
  const TileRecovery means = by_trials(tile, field, nodes_near(tile, 0), [&](PlateState& state) {
    average_in(junctions, field, {}, state);
  });
  TileRecovery all = by_trials(tile, field, sources_of(tile, field), [&](PlateState& state) {
    const Columns stress =
        times(means.stress, Columns::Map(state.displacement[field].data(), means.stress.cols(), 1));
    for (Index row = 0; row < stress.rows(); ++row)
      state.stress[field][row / 3][row % 3] = stress(row, 0);
    fit_in(junctions, field, {}, state);
  });
  require_faithful(junctions, field, all);
  return all;
}

}  // namespace

const TileRecovery& tile_recovery(const Junctions& junctions, Field field) {
  if (!junctions.recovery[field])
    junctions.recovery[field] =
        std::make_shared<const TileRecovery>(make_tile_recovery(junctions, field));
  return *junctions.recovery[field];
}

StressesOfLoads stresses_of_loads(const Junctions& junctions, const TileLoads& loads, Field field) {
  const Index n = junctions.tile().n_nodes();
  Columns all(5 * n, loads.n_shapes());
  in_parallel(loads.n_shapes(), [&](Index shape) {
    PlateState state = state_at_rest(junctions.tile());
    add_pull_of_ground(junctions, loads, shape, field, state);
    all.col(shape) = recovered(junctions, field, loads.shape(shape), std::move(state));
  });
  return {all.topRows(3 * n), all.bottomRows(2 * n)};
}

void add_spring_reactions(const Junctions& junctions, Field field, PlateState& state) {
  const Numbering numbering(junctions.tile().n_nodes(), only(field));
  for (const Term& spring : junctions.in(field).springs) {
    if (!is_on_edge(spring)) continue;
    const std::vector<double> moved = gather(spring, numbering, state.displacement[field]);
    for (int k = 0; k < 2; ++k)
      add_scaled(state.edge_reactions[field][spring.slots[k].node], -1, spring.forces(moved)[k]);
  }
}

void add_pull_of_ground(const Junctions& junctions, const TileLoads& loads, Index shape,
                        Field field, PlateState& state) {
  for (const Term& spring : junctions.in(field).springs) {
    if (!is_on_edge(spring)) continue;
    const std::vector<double> pull = loads.pull_of_ground(shape, spring);
    for (int i = 0; i < spring.size(); ++i)
      state.edge_reactions[field][spring.slots[i / 3].node][i % 3] += pull[i];
  }
}

PlateState state_at_rest(const Plate& tile) {
  PlateState state;
  state.shear.resize(tile.n_nodes());
  for (const Field field : both_fields) {
    state.displacement[field].resize(std::size_t{3} * tile.n_nodes());
    state.stress[field].resize(tile.n_nodes());
  }
  return state;
}

}  // namespace perfora
