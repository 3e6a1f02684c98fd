#include "plate/system/terms/assembly.hpp"

#include <numeric>

namespace perfora {
namespace {

// The links that hold each block.
class LinksAtBlocks {
 public:
  LinksAtBlocks(const Numbering& numbering, const std::vector<std::vector<Slot>>& links)
      : start_(numbering.n_blocks() + 1) {
    for (const std::vector<Slot>& link : links) {
      for (const Slot slot : link) {
        if (numbering.has(slot.field)) ++start_[numbering.block(slot)];
      }
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    link_.resize(start_.back());
    for (Index k = 0; k < count_of(links); ++k) {
      for (const Slot slot : links[k]) {
        if (numbering.has(slot.field)) link_[--start_[numbering.block(slot)]] = k;
      }
    }
  }

  std::span<const Index> of(Index block) const {
    return {link_.data() + start_[block], link_.data() + start_[block + 1]};
  }

 private:
  std::vector<Index> start_;
  std::vector<Index> link_;
};

}  // namespace

BlockMatrix zero_matrix(const Plate& plate, const Numbering& numbering,
                        const std::vector<std::vector<Slot>>& links,
                        std::optional<ranks::Range> share) {
  const LinksAtBlocks linked(numbering, links);
  const auto find_columns = [&](Index row, std::vector<Index>& columns) {
    columns.assign(1, row);
    const auto add = [&](Index column) {
      if (column > row && std::ranges::count(columns, column) == 0) columns.push_back(column);
    };
    const Slot slot = numbering.slot(row);
    for (const Index c : plate.cells_at().of(slot.node)) {
      for (const Index other : plate.mesh().cells[c]) add(numbering.block({other, slot.field}));
    }
    if (linked.of(row).empty()) return;
    // A link may join thousands of nodes, which are too many to search for one by one.
    for (const Index k : linked.of(row)) {
      for (const Slot other : links[k]) {
        if (numbering.has(other.field) && numbering.block(other) > row)
          columns.push_back(numbering.block(other));
      }
    }
    std::ranges::sort(columns);
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  };
  BlockMatrix a{
      .block = 3, .row_start = std::vector<Offset>(numbering.n_blocks() + 1), .share = share};
  const ranks::Range held = a.held_nodes();
  std::vector<Index> columns;
#pragma omp parallel for firstprivate(columns)
  for (Index row = held.first; row < held.end; ++row) {
    find_columns(row, columns);
    a.row_start[row + 1] = count_of(columns);
  }
  std::partial_sum(a.row_start.begin(), a.row_start.end(), a.row_start.begin());
  a.column.resize(a.n_blocks());
  a.value.reserve(9 * a.n_blocks());  // here, where it may throw
#pragma omp parallel firstprivate(columns)
  {
    // The first touch of this memory takes as long as all the columns.
#pragma omp single nowait
    a.value.resize(9 * a.n_blocks());
#pragma omp for schedule(dynamic, 1024)
    for (Index row = held.first; row < held.end; ++row) {
      find_columns(row, columns);
      std::ranges::sort(columns);
      std::ranges::copy(columns, a.column.begin() + a.row_start[row]);
    }
  }
  return a;
}

CellSchedule::CellSchedule(const Plate& plate, Sharing sharing, ranks::Range nodes)
    : batches(1), slot(plate.mesh().cells.size(), -1) {
  constexpr Index most_in_batch = 4096;  // whose matrices, 5 MB, stay in the cache
  const Index batch_size = std::min(most_in_batch, count_of(slot));
  n_slots = batch_size;
  if (sharing == Sharing::among_twins) {
    for (Index c = 0; c < count_of(slot); ++c) {
      if (plate.twin(c) == c) continue;
      if (slot[plate.twin(c)] < 0) slot[plate.twin(c)] = n_slots++;
      slot[c] = slot[plate.twin(c)];
    }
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

}  // namespace perfora
