#include "shape/geometry/tables/csv_reader.hpp"

#include <algorithm>

namespace perfora {

std::optional<CsvRecord> CsvReader::next() {
  while (!rest_.empty()) {
    CsvRecord record{line_};
    bool goes_on = true;
    while (goes_on) {
      record.cells.push_back(take_cell(record));
      goes_on = rest_.starts_with(separator_);
      if (!rest_.empty()) rest_.remove_prefix(1);
    }
    ++line_;
    while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
    if (!record.cells.empty()) return record;
  }
  return std::nullopt;
}

void CsvReader::skip_spaces() {
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
}

// Stops at the separator or the line's end.
std::string CsvReader::take_cell(CsvRecord& record) {
  skip_spaces();
  std::string cell;
  if (rest_.starts_with('"')) {
    const std::optional<std::string> quoted = take_quoted();
    record.has_open_quote = record.has_open_quote || !quoted;
    cell = quoted.value_or("");
  }
  const std::string_view plain =
      rest_.substr(0, rest_.find_first_of(std::string{separator_, '\n'}));
  rest_.remove_prefix(plain.size());
  return std::string(trim(cell.append(plain)));
}

// Takes nothing unless the quote is closed. Past a line break, the closing quote must also end its
// cell, or two stray quotes would swallow the rows between them.
std::optional<std::string> CsvReader::take_quoted() {
  std::string cell;
  std::string_view after = rest_;
  do {
    const std::size_t closing = after.find('"', 1);
    if (closing == std::string_view::npos) return std::nullopt;
    cell += after.substr(1, closing);  // with that quote, which stays if it is doubled
    after.remove_prefix(closing + 1);
  } while (after.starts_with('"'));
  cell.pop_back();

  const std::size_t n_breaks = std::ranges::count(cell, '\n');
  const std::string_view tail = after.substr(0, after.find_first_of(std::string{separator_, '\n'}));
  if (n_breaks > 0 && !trim(tail).empty()) return std::nullopt;
  line_ += n_breaks;
  rest_ = after;
  return cell;
}

}  // namespace perfora
