// Sums over cells, on all threads, with a result that does not depend on their number.
#pragma once

#include <omp.h>

#include "analysis/plate.hpp"
#include "matrix/block_matrix.hpp"

namespace perfora {

// Whether what is made for a cell depends on its element alone, so that twins can share it.
enum class Sharing { among_twins, none };

// Calls use(cell, corner, make(cell)) for every corner of every cell. One thread takes all the
// corners at a node, in the order of their cells. Neither function may throw.
template <class Make, class Use>
void for_each_corner(const Plate& plate, Sharing sharing, const Make& make, const Use& use) {
  using Made = decltype(make(Index{}));
  constexpr Index batch_size = 1024;
  const std::vector<Cell>& cells = plate.mesh().cells;
  const Index n_cells = count_of(cells);

  std::vector<Index> slot(n_cells, -1);  // in `kept`
  std::vector<Index> shared;
  for (Index c = 0; c < n_cells && sharing == Sharing::among_twins; ++c) {
    if (plate.twin(c) == c) continue;
    if (slot[plate.twin(c)] < 0) {
      slot[plate.twin(c)] = count_of(shared);
      shared.push_back(plate.twin(c));
    }
    slot[c] = slot[plate.twin(c)];
  }
  std::vector<Made> kept(shared.size());
  std::vector<Made> batch(batch_size);

#pragma omp parallel
  {
    const Index thread = omp_get_thread_num();
    const Index n_threads = omp_get_num_threads();
#pragma omp for
    for (Index k = 0; k < count_of(shared); ++k) kept[k] = make(shared[k]);
    for (Index first = 0; first < n_cells; first += batch_size) {
      const Index end = std::min(first + batch_size, n_cells);
#pragma omp for schedule(static, 32)
      for (Index c = first; c < end; ++c) {
        if (slot[c] < 0) batch[c - first] = make(c);
      }
      for (Index c = first; c < end; ++c) {
        for (int k = 0; k < cells[c].size(); ++k) {
          if (cells[c].node[k] / 64 % n_threads != thread) continue;
          use(c, k, slot[c] < 0 ? batch[c - first] : kept[slot[c]]);
        }
      }
#pragma omp barrier
    }
  }
}

// In the plate's axes, with no supports.
BlockMatrix assemble(const Plate& plate, Sharing sharing,
                     const std::function<ElementMatrix(Index)>& matrix_of);

// Adds the rows of one corner of a cell's matrix.
void add_corner(BlockMatrix& sum, const Cell& cell, int corner, const ElementMatrix& matrix);

}  // namespace perfora
