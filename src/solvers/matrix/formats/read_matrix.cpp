#include "solvers/matrix/formats/read_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/machine.hpp"
#include "core/text.hpp"
#include "solvers/matrix/formats/entry_list.hpp"

namespace perfora {
namespace {

using Entries = LargeVector<MatrixEntry>;

constexpr std::size_t least_shared_entries = 50'000;  // fewer do not repay starting the threads

EntryList read_list(const Path& path, const ReadSettings& settings) {
  EntryList list{settings.most_rows, settings.memory_limit};
  LineReader file(path);
  const auto at_banner = [&] {
    std::string line = lowercase(file.line());
    std::erase_if(line, [](char c) { return c == ' ' || c == '\t'; });
    return line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket");
  };
  if (!file.advance()) file.fail("the file is empty. Give a file that holds a matrix.");
  const auto at_start = [&] { return at_banner() || is_bare_entry(file.line()); };
  const auto at_remark = [&] {
    const std::string_view line = trim(file.line());
    return line.empty() || line.starts_with('%') || line.starts_with("**");
  };
  if (!at_start()) file.advance();  // past a Harwell-Boeing file's title
  // Blank lines and comments may come before a banner.
  while (!at_start() && at_remark()) {
    if (!file.advance()) break;
  }
  if (at_banner()) {
    read_matrix_market(file, list);
  } else {
    (is_bare_entry(file.line()) ? read_bare_entries : read_harwell_boeing)(file, list);
  }
  return list;
}

// Its memory goes with the entries, not with the size, so a false size in a header costs nothing.
void require_positive_diagonal(const Path& path, const EntryList& list) {
  std::vector<double> diagonal(std::min<std::size_t>(list.n_rows, list.entries.size() + 1));
  for (const auto& [row, col, value] : list.entries) {
    if (row == col && row < count_of(diagonal)) diagonal[row] += value;
  }
  for (Index row = 0; row < count_of(diagonal); ++row) {
    if (diagonal[row] > 0) continue;
    throw NumericalError(
        "{}: the matrix is {}: the diagonal entry of row {} is {}. The solvers need a positive "
        "definite matrix; check that row's stiffness and sign.",
        path.string(), diagonal[row] == 0 ? "singular or indefinite" : "indefinite", row + 1,
        diagonal[row])
        .at_row(row);
  }
}

std::pair<Index, Index> upper_place(const MatrixEntry& entry) {
  return {std::min(entry.row, entry.col), std::max(entry.row, entry.col)};
}

// The one value of a place and its mirror image, from all the entries that the file has for them.
double symmetric_value(const Path& path, const EntryList& list,
                       std::span<const MatrixEntry> entries, In diagonal) {
  const int mirror = list.mirror;
  const auto [i, j] = upper_place(entries.front());
  double above = 0;
  double below = 0;
  for (const auto& [row, col, value] : entries) (row <= col ? above : below) += value;
  if (!std::isfinite(above + below)) {
    throw InputError("{}: the entries of row {}, column {} overflow. Scale the matrix down.",
                     path.string(), i + 1, j + 1);
  }
  if (i == j) return above;
  const bool in_both = above != 0 && below != 0;
  if (mirror > 0 && !in_both) return above + below;
  if (mirror < 0) {
    if (above == 0) above = -below;
    below = -above;
  }
  // The two triangles of an assembled matrix may differ by rounding.
  const double size = std::sqrt(std::abs(diagonal[i])) * std::sqrt(std::abs(diagonal[j]));
  if (std::abs(above - below) <= 1e-12 * std::max(size, std::abs(above))) {
    return (above + below) / 2;
  }
  if (mirror > 0 && list.format != EntryList::Format::bare) {
    throw InputError(
        "{0}: the header says symmetric, but the file has both ({1}, {2}) and ({2}, {1}), and they "
        "differ. Keep one triangle.",
        path.string(), i + 1, j + 1);
  }
  throw NumericalError(
      "{0}: the matrix is unsymmetric: row {1}, column {2} holds {3}, but row {2}, column {1} "
      "holds "
      "{4}. The solvers need a symmetric matrix.{5}",
      path.string(), i + 1, j + 1, above, below,
      above * below == 0 ? " If the file holds one triangle, its header must say symmetric." : "")
      .at_row(i);
}

// Sorted by their places in the upper triangle: dealt to the rows, and then row by row.
Entries by_place(const Entries& entries, Index n_rows) {
  std::vector<Offset> start(n_rows + 2);
  for (const MatrixEntry& entry : entries) ++start[upper_place(entry).first + 2];
  std::partial_sum(start.begin(), start.end(), start.begin());
  Entries sorted(entries.size());
  for (const MatrixEntry& entry : entries) sorted[start[upper_place(entry).first + 1]++] = entry;
#pragma omp parallel for schedule(dynamic, 1024)
  for (Index row = 0; row < n_rows; ++row) {
    std::ranges::sort(sorted.begin() + start[row], sorted.begin() + start[row + 1], {},
                      [](const MatrixEntry& entry) { return std::max(entry.row, entry.col); });
  }
  return sorted;
}

// Whether each place of the upper triangle comes at most once, row after row.
bool has_places_in_order(const Entries& entries) {
  bool in_order = true;
#pragma omp parallel for reduction(&& : in_order) if (entries.size() > least_shared_entries)
  for (std::size_t k = 1; k < entries.size(); ++k)
    in_order = in_order && upper_place(entries[k - 1]) < upper_place(entries[k]);
  return in_order;
}

// Leaves one entry for each place of the upper triangle, row after row.
void fold_to_upper(const Path& path, EntryList& list) {
  Entries& entries = list.entries;
  if (list.mirror > 0 && has_places_in_order(entries)) {  // as most programs write them
#pragma omp parallel for if (entries.size() > least_shared_entries)
    for (MatrixEntry& entry : entries) std::tie(entry.row, entry.col) = upper_place(entry);
    return;
  }
  std::vector<double> diagonal(list.n_rows);
  for (const auto& [row, col, value] : entries) diagonal[row] += row == col ? value : 0;
  if (!std::ranges::is_sorted(entries, {}, upper_place)) entries = by_place(entries, list.n_rows);
  auto kept = entries.begin();
  for (auto first = entries.begin(); first != entries.end();) {
    const std::pair<Index, Index> place = upper_place(*first);
    const auto last = std::find_if(first, entries.end(),
                                   [&](const MatrixEntry& e) { return upper_place(e) != place; });
    *kept++ = {place.first, place.second, symmetric_value(path, list, {first, last}, diagonal)};
    first = last;
  }
  entries.erase(kept, entries.end());
}

// 3 where the entries fill most of their 3×3 blocks. Scalar stencils fill half at the most.
int detect_block(Index n, const Entries& upper) {
  if (n % 3 != 0) return 1;
  std::vector<Index> last_seen_in(n / 3, -1);
  Offset n_places = 2 * Offset{n};
  for (const auto& [row, col, value] : upper) {
    if (row / 3 != col / 3 && std::exchange(last_seen_in[col / 3], row / 3) != row / 3) {
      n_places += 9;
    }
  }
  return 10 * static_cast<Offset>(upper.size()) >= 6 * n_places ? 3 : 1;
}

// What from_upper_entries gives, without its searches: each place comes once, row after row.
template <int B>
BlockMatrix from_sorted_entries(Index n, const Entries& upper) {
  BlockMatrix a{.block = B};
  std::vector<Index> last_seen_in(n / B, -1);
  auto next = upper.begin();
  for (Index i = 0; i < n / B; ++i) {
    a.column.push_back(last_seen_in[i] = i);
    for (; next != upper.end() && next->row / B == i; ++next) {
      if (std::exchange(last_seen_in[next->col / B], i) != i) a.column.push_back(next->col / B);
    }
    if (B > 1) std::sort(a.column.begin() + a.row_start.back(), a.column.end());
    a.row_start.push_back(std::ssize(a.column));
  }
  a.value.resize(a.column.size() * B * B);
  Index last_row = -1;
  Offset k = 0;
  for (const auto& [row, col, value] : upper) {
    if (std::exchange(last_row, row) != row) k = a.row_start[row / B];
    while (a.column[k] != col / B) ++k;
    a.value[B * B * k + B * (row % B) + col % B] = value;
    if (row / B == col / B) a.value[B * B * k + B * (col % B) + row % B] = value;
  }
  return a;
}

}  // namespace

BlockMatrix read_matrix(const Path& path, const ReadSettings& settings) {
  EntryList list = read_list(path, settings);
  const Index n = list.n_rows;
  if (list.n_cols != n) {
    throw InputError("{}: the matrix is {} by {}, but must be square. Is it a right-hand side?",
                     path.string(), n, list.n_cols);
  }
  if (n % settings.block.value_or(1) != 0) {
    throw InputError("{}: {} rows do not make blocks of 3. Use --block-size 1.", path.string(), n);
  }
  if (settings.positive_diagonal && list.mirror >= 0) require_positive_diagonal(path, list);
  require_memory("the matrix", 40 * (list.entries.size() + n), settings.memory_limit);
  fold_to_upper(path, list);
  const int block = settings.block ? *settings.block : detect_block(n, list.entries);
  return (block == 3 ? from_sorted_entries<3> : from_sorted_entries<1>)(n, list.entries);
}

std::vector<double> read_vectors(const Path& path, Index n_rows, const ReadSettings& settings) {
  EntryList list = read_list(path, settings);
  if (list.format == EntryList::Format::bare) {
    throw InputError(
        "{}: right-hand sides need a header. Start the file with %%MatrixMarket matrix array real "
        "general and a line with the numbers of rows and columns, then give one value a line.",
        path.string());
  }
  if (list.n_rows == 1 && list.n_cols == n_rows) {  // one vector, written as a row
    std::swap(list.n_rows, list.n_cols);
    for (MatrixEntry& entry : list.entries) std::swap(entry.row, entry.col);
  }
  if (list.n_rows != n_rows) {
    throw InputError("{}: it has {} rows, but the matrix has {}. Give one vector a column.",
                     path.string(), list.n_rows, n_rows);
  }
  if (!list.right_hand_sides.empty()) return std::move(list.right_hand_sides);
  if (list.format == EntryList::Format::harwell_boeing && list.n_cols == n_rows && n_rows > 1) {
    throw InputError(
        "{}: it holds a matrix, but no right-hand sides. Leave out --rhs, or name a file of "
        "vectors.",
        path.string());
  }

  const std::size_t n = n_rows;
  // The vectors, their solutions, and a solver's copy.
  require_memory(fmt::format("{}, with {} vectors,", path.string(), with_commas(list.n_cols)),
                 3 * sizeof(double) * n * list.n_cols, settings.memory_limit);
  if (list.mirror > 0) fold_to_upper(path, list);  // it may have both triangles
  std::vector<double> columns(n * list.n_cols);
  for (const auto& [row, col, value] : list.entries) {
    columns[n * col + row] += value;
    if (list.mirror != 0 && row != col) columns[n * row + col] += list.mirror * value;
  }
  return columns;
}

}  // namespace perfora
