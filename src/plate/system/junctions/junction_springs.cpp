#include "plate/system/junctions/junction_springs.hpp"

#include "plate/system/junctions/tile_loads.hpp"

namespace perfora {
namespace {

// The resultant of some springs about a junction's first slot.
struct SpringSum {
  Columns of_unknowns;
  Columns of_loads;
};

// By the tile's support, the sector, and whether they are on the hole's edge.
using SpringSums = std::map<std::tuple<Index, int, bool>, SpringSum>;

SpringSums spring_sums(const Junctions& junctions, const TileLoads& loads, Index k, Field field) {
  const JunctionKind& kind = junctions.kind(k);
  const JunctionElement& element = junctions.in(field).elements[k];
  const Columns motions = rigid_motions(field, kind.nodes, element.places[0]);
  const Columns under_loads = junctions.in(field).bodies[k].inner.solve(loads.on(kind, field));
  const SpringSum nothing{Columns::Zero(3, motions.rows()), Columns::Zero(3, under_loads.cols())};
  SpringSums sums;
  for (int s = 0; s < count_of(kind.sectors); ++s) {
    for (const Term& term : junctions.in(field).springs) {
      if (!lies_in(junctions.pattern().tile, term.cell, kind.sectors[s])) continue;
      SpringSum& sum = sums.try_emplace({term.support, s, is_on_edge(term)}, nothing).first->second;
      const auto unknown = [&](int i) {
        return 3 * kind.sectors[s].own_node[term.slots[i / 3].node] + i % 3;
      };
      for (int i = 0; i < term.size(); ++i) {
        for (int j = 0; j < term.size(); ++j)
          sum.of_unknowns.col(unknown(j)) -= term.at(i, j) * motions.row(unknown(i)).transpose();
      }
      for (Index shape = 0; shape < loads.n_shapes(); ++shape) {
        const std::vector<double> pull = loads.pull_of_ground(shape, term);
        for (int i = 0; i < term.size(); ++i)
          sum.of_loads.col(s * loads.n_shapes() + shape) +=
              pull[i] * motions.row(unknown(i)).transpose();
      }
    }
  }
  for (auto& [key, sum] : sums) {
    sum.of_loads += times(sum.of_unknowns, under_loads);
    sum.of_unknowns = times(sum.of_unknowns, element.shapes);
  }
  return sums;
}

Triple column_of(const Columns& three_rows, Index j) {
  return {three_rows(0, j), three_rows(1, j), three_rows(2, j)};
}

}  // namespace

void for_each_junction_reaction(const Plate& plate, const LoadsOnTiles& loads, double share,
                                const Numbering& numbering, In moved,
                                const std::function<void(const JunctionReaction&)>& visit) {
  for (std::size_t p = 0; p < loads.size(); ++p) {
    const Junctions& junctions = *plate.junctions()[p];
    for (const Field field : numbering.fields()) {
      if (junctions.in(field).springs.empty()) continue;
      SpringSums sums;
      for (const JunctionBatch batch : junctions.batches()) {
        const JunctionKind& kind = junctions.kind(batch.kind);
        if (batch.first == 0) sums = spring_sums(junctions, *loads[p], batch.kind, field);
        const Columns unknowns = gather(kind, batch, numbering, field, moved);
        const Columns amounts = share * loads[p]->amounts(batch);
        for (const auto& [key, sum] : sums) {
          const auto [support, sector, on_edge] = key;
          const Columns of_loads = times(sum.of_loads, amounts);
          const Columns forces = of_loads + times(sum.of_unknowns, unknowns);
          for (Index j = 0; j < batch.count; ++j) {
            const Index label = junctions.pattern().labels[kind.tile(batch.first + j, sector)];
            visit({junctions.support_number(support),
                   on_edge ? plate.mesh().parts.labels[label].opening : -1,
                   {kind.nodes_of(batch.first + j)[0], field},
                   column_of(forces, j),
                   column_of(of_loads, j)});
          }
        }
      }
    }
  }
}

void for_each_junction_grip(const Plate& plate, Field field, const TermVisitor& visit) {
  for (const auto& junctions : plate.junctions()) {
    if (junctions->in(field).springs.empty()) continue;
    for (Index k = 0; k < junctions->n_kinds(); ++k) {
      const JunctionElement& element = junctions->in(field).elements[k];
      const Columns energy = transposed_times(
          rigid_motions(field, element.places, element.places[0]), element.springs);
      Term term({{0, field}});
      std::copy_n(energy.data(), term.matrix.size(), term.matrix.begin());
      for (Index j = 0; j < junctions->kind(k).count(); ++j) {
        term.slots[0].node = junctions->kind(k).nodes_of(j)[0];
        visit(term);
      }
    }
  }
}

}  // namespace perfora
