// A matrix as its file lists it, and the readers of the formats.
#pragma once

#include <vector>

#include "solvers/matrix/block_matrix.hpp"
#include "solvers/matrix/formats/line_reader.hpp"

namespace perfora {

// It grows with what the file holds, never with what the file's header claims.
struct EntryList {
  Index most_rows = 0;  // the caller's limits
  std::size_t memory_limit = 0;

  Index n_rows = 0;
  Index n_cols = 0;
  int mirror = 0;  // 1 where an entry stands for its mirror image too, -1 for minus that
  std::vector<MatrixEntry> entries;
  bool is_harwell_boeing = false;
  std::vector<double> right_hand_sides;  // a Harwell-Boeing file's own

  void set_size(const LineReader& file, std::string_view rows, std::string_view cols);
  void add(Index row, Index col, double value);
};

constexpr Offset most_entries = 1'000'000'000'000'000;

// One starts with `file` at the banner; the other, at the line after the title.
void read_matrix_market(LineReader& file, EntryList& list);
void read_harwell_boeing(LineReader& file, EntryList& list);

}  // namespace perfora
