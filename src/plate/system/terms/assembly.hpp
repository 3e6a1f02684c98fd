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
          if (node / 64 % n_threads == thread && nodes.holds(node))
            use(c, k, made[schedule.slot[c]]);
        }
      }
#pragma omp barrier
    }
  }
}

// In the plate's axes, with no supports. With a `share`, only those nodes' rows.
BlockMatrix assemble(const Plate& plate, Sharing sharing,
                     const std::function<ElementMatrix(Index)>& matrix_of,
                     std::optional<ranks::Range> share = {});

// Adds the rows of one corner of a cell's matrix, if `sum` holds them.
void add_corner(BlockMatrix& sum, const Cell& cell, int corner, const ElementMatrix& matrix);

}  // namespace perfora
