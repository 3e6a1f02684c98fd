// Sums over cells, on all threads, with a result that does not depend on their number.
#pragma once

#include <omp.h>

#include <limits>

#include "plate/system/plate.hpp"
#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

// Whether what is made for a cell depends on its element alone, so that twins can share it.
enum class Sharing { among_twins, none };

// The cells in batches, so that only a few thousand of their matrices are held at a time.
struct CellSchedule {
  struct Batch {
    Index first = 0;
    Index end = 0;
    std::vector<Index> to_make;
  };

  CellSchedule(const Plate& plate, Sharing sharing, ranks::Range nodes);

  std::vector<Batch> batches;
  std::vector<Index> slot;  // where each cell's matrix is held; one that twins share is kept
  Index n_slots = 0;
};

// Calls use(cell, corner, make(cell)) for every corner of every cell, or for those at some `nodes`.
// One thread takes all the corners at a node, in the order of their cells. Neither function may
// throw.
template <class Make, class Use>
void for_each_corner(const Plate& plate, Sharing sharing, const Make& make, const Use& use,
                     ranks::Range nodes = {0, std::numeric_limits<Index>::max()}) {
  using Made = decltype(make(Index{}));
  const std::vector<Cell>& cells = plate.mesh().cells;
  const CellSchedule schedule(plate, sharing, nodes);
  constexpr Index nodes_a_turn = 64;  // so that two threads seldom write to one line of the cache
  std::vector<Made> made(schedule.n_slots);

#pragma omp parallel
  {
    const Index thread = omp_get_thread_num();
    const Index n_threads = omp_get_num_threads();
    for (const CellSchedule::Batch& batch : schedule.batches) {
#pragma omp for schedule(dynamic, 64)
      for (const Index c : batch.to_make) made[schedule.slot[c]] = make(c);
      for (Index c = batch.first; c < batch.end; ++c) {
        for (int k = 0; k < cells[c].size(); ++k) {
          const Index node = cells[c].node[k];
          if (node / nodes_a_turn % n_threads == thread && nodes.holds(node))
            use(c, k, made[schedule.slot[c]]);
        }
      }
#pragma omp barrier
    }
  }
}

// Zeros in the pattern of the cells and of the `links`. With a `share`, only those blocks' rows.
BlockMatrix zero_matrix(const Plate& plate, const Numbering& numbering,
                        const std::vector<std::vector<Slot>>& links,
                        std::optional<ranks::Range> share);

// Adds entry(r, c) to a block, if it lies in the upper triangle and `sum` holds its row.
template <class Entry>
void add_block(BlockMatrix& sum, Index row, Index column, const Entry& entry) {
  if (column < row || !sum.held_nodes().holds(row)) return;
  double* const block = sum.block_at(sum.find(row, column));
  for (int r = 0; r < 3; ++r) {
    for (int c = 0; c < 3; ++c) {
      // A diagonal block takes one triangle for both, so it is symmetric to the last bit.
      block[3 * r + c] += row == column && c < r ? entry(c, r) : entry(r, c);
    }
  }
}

}  // namespace perfora
