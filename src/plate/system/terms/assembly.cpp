#include "plate/system/terms/assembly.hpp"

#include <numeric>

namespace perfora {
namespace {

BlockMatrix zero_matrix(const Plate& plate, std::optional<ranks::Range> share) {
  const auto find_columns = [&](Index node, std::vector<Index>& columns) {
    columns.clear();
    for (const Index c : plate.cells_at().of(node)) {
      for (const Index other : plate.mesh().cells[c]) {
        if (other >= node && std::ranges::count(columns, other) == 0) columns.push_back(other);
      }
    }
  };
  BlockMatrix a{.block = 3, .row_start = std::vector<Offset>(plate.n_nodes() + 1), .share = share};
  const ranks::Range held = a.held_nodes();
  std::vector<Index> columns;
#pragma omp parallel for firstprivate(columns)
  for (Index node = held.first; node < held.end; ++node) {
    find_columns(node, columns);
    a.row_start[node + 1] = count_of(columns);
  }
  std::partial_sum(a.row_start.begin(), a.row_start.end(), a.row_start.begin());
  a.column.resize(a.n_blocks());
  a.value.resize(9 * a.n_blocks());
#pragma omp parallel for firstprivate(columns)
  for (Index node = held.first; node < held.end; ++node) {
    find_columns(node, columns);
    std::ranges::sort(columns);
    std::ranges::copy(columns, a.column.begin() + a.row_start[node]);
  }
  return a;
}

}  // namespace

CellSchedule::CellSchedule(const Plate& plate, Sharing sharing, ranks::Range nodes)
    : batches(1), slot(plate.mesh().cells.size(), -1) {
  const Index batch_size = std::min(4096, count_of(slot));
  n_slots = batch_size;
  for (Index c = 0; c < count_of(slot) && sharing == Sharing::among_twins; ++c) {
    if (plate.twin(c) == c) continue;
    if (slot[plate.twin(c)] < 0) slot[plate.twin(c)] = n_slots++;
    slot[c] = slot[plate.twin(c)];
  }
  for (Index c = 0; c < count_of(slot); ++c) {
    if (count_of(batches.back().to_make) == batch_size) batches.push_back({c});
    Batch& batch = batches.back();
    batch.end = c + 1;
    if (slot[c] >= 0 && plate.twin(c) != c) continue;
    const auto wanted = [&](Index node) { return nodes.holds(node); };
    if (slot[c] < 0 && std::ranges::none_of(plate.mesh().cells[c], wanted)) continue;
    if (slot[c] < 0) slot[c] = count_of(batch.to_make);
    batch.to_make.push_back(c);
  }
}

void add_corner(BlockMatrix& sum, const Cell& cell, int corner, const ElementMatrix& matrix) {
  if (!sum.held_nodes().holds(cell.node[corner])) return;
  for (int other = 0; other < cell.size(); ++other) {
    if (cell.node[other] < cell.node[corner]) continue;
    double* const block = sum.block_at(sum.find(cell.node[corner], cell.node[other]));
    for (int r = 0; r < 3; ++r) {
      for (int c = 0; c < 3; ++c) {
        // A diagonal block takes one triangle for both, so it is symmetric to the last bit.
        const bool mirrored = other == corner && c < r;
        block[3 * r + c] += matrix[3 * corner + (mirrored ? c : r)][3 * other + (mirrored ? r : c)];
      }
    }
  }
}

BlockMatrix assemble(const Plate& plate, Sharing sharing,
                     const std::function<ElementMatrix(Index)>& matrix_of,
                     std::optional<ranks::Range> share) {
  BlockMatrix sum = zero_matrix(plate, share);
  for_each_corner(
      plate, sharing, matrix_of,
      [&](Index c, int corner, const ElementMatrix& matrix) {
        add_corner(sum, plate.mesh().cells[c], corner, matrix);
      },
      sum.held_nodes());
  return sum;
}

}  // namespace perfora
