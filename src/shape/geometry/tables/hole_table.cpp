#include "shape/geometry/tables/hole_table.hpp"

#include <algorithm>
#include <set>

#include "core/decode.hpp"
#include "core/error.hpp"
#include "shape/geometry/pattern.hpp"
#include "shape/geometry/tables/csv_reader.hpp"
#include "shape/geometry/tables/table_words.hpp"

namespace perfora {
namespace {

constexpr std::size_t most_table_bytes = std::size_t{64} << 20U;
constexpr int most_table_lines = 2'000'000;      // a spreadsheet may save a million empty rows
constexpr std::size_t most_title_rows = 10'000;  // so that a wrong separator is given up early

// Where a table keeps what. Without a header, that is x, y and the diameter.
struct Columns {
  int x = 0;
  int y = 1;
  int diameter = 2;  // −1 for none
  Names headings;
  std::vector<ColumnRole> roles;

  bool is_named() const { return !headings.empty(); }
  std::size_t count() const { return is_named() ? headings.size() : 3; }
  int first_with(ColumnRole role) const {
    const auto found = std::ranges::find(roles, role);
    return found == roles.end() ? -1 : static_cast<int>(found - roles.begin());
  }
};

struct TableStart {
  char separator = ',';
  std::size_t line = 0;  // of the header or, without one, of the first row
  Columns columns;
};

std::optional<Columns> columns_of_header(const Names& cells, char separator) {
  Columns columns;
  for (std::string_view cell : cells) {
    if (columns.headings.empty() && cell.starts_with('#')) {  // a header may be a comment
      if (cell.size() > 1) cell = trim(cell.substr(1));
      if (cell == "#" && separator == ' ') continue;
    }
    if (separator == ' ' && columns.is_named() && cell.find_first_of("([") == 0) {
      columns.headings.back().append(" ").append(cell);  // "X (mm)"
    } else {
      columns.headings.emplace_back(cell);
    }
  }
  std::ranges::transform(columns.headings, std::back_inserter(columns.roles), role_of_heading);
  columns.x = columns.first_with(ColumnRole::x);
  columns.y = columns.first_with(ColumnRole::y);
  if (columns.x < 0 || columns.y < 0) return std::nullopt;
  columns.diameter = columns.first_with(ColumnRole::diameter);
  if (columns.diameter < 0) columns.diameter = columns.first_with(ColumnRole::loose_diameter);
  if (columns.diameter < 0 && columns.first_with(ColumnRole::radius) < 0)
    columns.diameter = columns.first_with(ColumnRole::size);
  return columns;
}

bool is_number_cell(const std::string& cell) { return number_in_cell(cell).has_value(); }

bool is_plain_row(const Names& cells) {
  return (cells.size() == 2 || cells.size() == 3) && std::ranges::all_of(cells, is_number_cell);
}

// A row may start with # too: with a spreadsheet's error, such as #N/A or ###, or with a label.
bool is_comment(const Names& cells, const Columns& columns) {
  if (!cells[0].starts_with('#')) return false;
  if (cells.size() == 1) return true;
  const bool labelled = columns.x > 0 && columns.y > 0 && columns.diameter != 0;
  const bool is_error =
      cells[0].size() > 2 &&
      cells[0].find_first_of(" .abcdefghijklmnopqrstuvwxyz") == std::string::npos &&
      !number_in_cell(cells[0].substr(1));
  const bool has_number = is_number_cell(cells.back()) ||
                          (columns.y < count_of(cells) && is_number_cell(cells[columns.y]));
  return !((labelled || is_error) && has_number);
}

// Where a table with no header starts, given its first row of plain numbers. What has that row's
// look is no title, but a mistyped row or a header in other words.
std::size_t top_line(const std::vector<CsvRecord>& above, const CsvRecord& first) {
  std::size_t top = first.line;
  for (std::size_t k = above.size(); k > 0; --k) {
    const CsvRecord& record = above[k - 1];
    const Names& cells = record.cells;
    if (is_comment(cells, {}) || cells.size() < 2) break;
    if (cells.size() != first.cells.size() && !number_in_cell(cells[0])) break;
    std::size_t last_line = record.line;
    for (const std::string& cell : cells) last_line += std::ranges::count(cell, '\n');
    if (last_line + 1 < top && !number_in_cell(cells[0])) break;  // an empty row sets a title off
    top = record.line;
  }
  return top;
}

// Any title splits at its spaces, so the next line must do so too.
bool next_row_splits(CsvReader reader) {
  const std::optional<CsvRecord> next = reader.next();
  return next && next->cells.size() > 1 && !columns_of_header(next->cells, ' ');
}

// The first header or row of plain numbers, under whichever separator finds one soonest.
std::optional<TableStart> find_table(std::string_view text) {
  std::optional<TableStart> start;
  std::size_t soonest = text.size() + 1;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    CsvReader reader(text, separator);
    std::vector<CsvRecord> title;
    for (auto record = reader.next(); record && record->line < soonest; record = reader.next()) {
      const std::optional<Columns> named = columns_of_header(record->cells, separator);
      if (named && (separator != ' ' || next_row_splits(reader))) {
        start = {separator, record->line, *named};
        soonest = record->line;
      } else if (is_plain_row(record->cells)) {
        start = {separator, top_line(title, *record), {}};
        soonest = record->line;
      }
      title.push_back(*record);
      if (title.size() > most_title_rows) break;
    }
  }
  return start;
}

// Tells a decimal comma from one that groups thousands, by the other numbers of the table.
class CommaWatch {
 public:
  void see(const std::string& cell) {
    const std::optional<double> number = number_in_cell(cell);
    if (!number) return;
    const std::size_t comma = cell.find(',');
    saw_point_ |= cell.find('.') != std::string::npos;
    if (comma == std::string::npos) return;
    example_ = cell;
    const bool three_digits_follow = cell.size() - comma == 4;
    surely_decimal_ |= !three_digits_follow || std::abs(*number) < 1;
  }

  void require_clear(const Path& path) const {
    if (example_.empty() || (surely_decimal_ && !saw_point_)) return;
    throw InputError(
        "{}: the comma in \"{}\" may be a decimal mark or may group thousands. Save the "
        "numbers with decimal points, and ungrouped.",
        path.string(), example_);
  }

 private:
  std::string example_;
  bool saw_point_ = false;
  bool surely_decimal_ = false;
};

class HoleTableReader {
 public:
  HoleTableReader(TableStart start, std::string_view unit)
      : start_(std::move(start)), columns_(start_.columns), unit_(unit) {}

  void read(const CsvRecord& record) {
    const Names& cells = record.cells;
    if (columns_.is_named() && record.line == start_.line) return read_header();
    if (record.line < start_.line || is_comment(cells, columns_)) {
      std::string title;
      for (const std::string& cell : cells) title += cell + ' ';
      return require_unit(unit_of_title(title), "the table");
    }
    if (record.has_open_quote)
      throw InputError("a cell starts with a quote that is not closed. Close it, or remove it.");
    if (!read_units(cells)) read_row(record);
  }

  HoleTable finish(const Path& path) {
    commas_.require_clear(path);
    if (start_.separator == ' ' && columns_.is_named() && longest_row_ < columns_.count()) {
      throw InputError(
          "{}, line {}: the header has {} words, and no row has as many cells. Give each column "
          "one word, or separate them with commas.",
          path.string(), start_.line, columns_.count());
    }
    HoleTable table{rows_};
    for (const int column : unused_) {
      const std::string& heading = columns_.headings[column];
      table.warnings.push_back(
          {"column-unused",
           fmt::format("the column {} of {} is not used.{}",
                       heading.empty() ? std::to_string(column + 1) : '"' + heading + '"',
                       path.string(),
                       columns_.diameter >= 0 ? ""
                                              : " Every hole has the case's size; if the column "
                                                "holds diameters, name it diameter.")});
    }
    const bool promises_diameters = columns_.is_named() ? columns_.diameter >= 0 : longest_row_ > 2;
    if (promises_diameters && !lines_without_diameter_.empty()) {
      table.warnings.push_back(
          {"diameter-missing",
           fmt::format("{} gives no diameter on line {}. Such a hole has the case's size.",
                       path.string(), list_of(lines_without_diameter_))});
    }
    return table;
  }

 private:
  std::array<int, 3> used() const { return {columns_.x, columns_.y, columns_.diameter}; }

  static std::string cell_at(const Names& cells, int column) {
    return column >= 0 && column < count_of(cells) ? cells[column] : "";
  }

  // If the case has no units, the first that the table names holds for the rest.
  void require_unit(const std::optional<std::string>& unit, std::string_view owner) {
    if (!unit) return;
    if (unit_.empty()) unit_ = *unit;
    if (*unit == unit_) return;
    throw InputError(
        "{} has the unit {}, but all must have {}. Convert the numbers, and mend that.", owner,
        *unit, unit_);
  }

  void read_header() {
    if (columns_.diameter < 0 && columns_.first_with(ColumnRole::radius) >= 0)
      throw InputError("the table gives a radius. Give the diameter instead.");
    for (const int column : used())
      require_unit(unit_of_heading(cell_at(columns_.headings, column)), "a column");
  }

  // Returns whether it is a row of units.
  bool read_units(const Names& cells) {
    const auto is_unit = [&](int column) {
      const std::string cell = cell_at(cells, column);
      const bool is_dash = cell.find_first_not_of("-[]()") == std::string::npos;
      return lone_unit(cell) || (is_dash && (!cell.empty() || column == columns_.diameter));
    };
    const bool follows_header = columns_.is_named() && rows_.empty();
    if (!follows_header || !std::ranges::all_of(used(), is_unit)) return false;
    for (const int column : used()) require_unit(lone_unit(cell_at(cells, column)), "a column");
    return true;
  }

  double length(const Names& cells, int column, std::string_view name) {
    const std::string cell = cell_at(cells, column);
    const std::optional<TableLength> found = length_in_cell(cell, column == columns_.diameter);
    if (!found) {
      throw InputError("{} is \"{}\", but must be a number.{}", name, cell,
                       columns_.is_named()
                           ? ""
                           : " If the line is a header, name its columns x, y and diameter.");
    }
    require_unit(found->unit, name);
    commas_.see(found->digits);
    return found->value;
  }

  void read_row(const CsvRecord& record) {
    const Names& cells = record.cells;
    if (cells.size() > columns_.count()) {
      throw InputError(
          "the row has {} cells, and the table {} columns. If its numbers have decimal "
          "commas, separate the cells with semicolons.",
          cells.size(), columns_.count());
    }
    if (cells[0].starts_with('#')) {
      throw InputError("\"{}\" may start a comment or a row. Mend the cell, or remove the line.",
                       cells[0]);
    }
    if (is_total_label(cells[0]))
      throw InputError("the row \"{}\" looks like a sum, not a hole. Remove it, or rename it.",
                       cells[0]);
    HoleRow row{{length(cells, columns_.x, "x"), length(cells, columns_.y, "y")}, {}};
    if (cell_at(cells, columns_.diameter).empty()) {
      lines_without_diameter_.push_back(std::to_string(record.line));
    } else {
      row.diameter = length(cells, columns_.diameter, "the diameter");
      if (*row.diameter <= 0) throw InputError("the diameter must be above 0.");
    }
    rows_.push_back(row);
    require_few_enough_holes(static_cast<double>(rows_.size()));
    longest_row_ = std::max(longest_row_, cells.size());
    for (int column = 0; column < count_of(cells); ++column) {
      if (std::ranges::count(used(), column) == 0) see_other_cell(cells[column], column);
    }
  }

  // A label, a note or a z of 0 changes no hole. Anything else may have been meant to.
  void see_other_cell(const std::string& cell, int column) {
    commas_.see(cell);
    const ColumnRole role = columns_.roles[column];
    if (role == ColumnRole::unit && lone_unit(cell))
      return require_unit(lone_unit(cell), "the row");
    const bool numbers_the_rows = column == 0 && columns_.headings[0].empty();
    const bool is_blank = cell.empty() || number_in_cell(cell) == 0.0;
    if (role != ColumnRole::label && !numbers_the_rows && !is_blank) unused_.insert(column);
  }

  TableStart start_;
  const Columns& columns_;
  std::string unit_;
  CommaWatch commas_;
  std::vector<HoleRow> rows_;
  std::size_t longest_row_ = 0;
  std::set<int> unused_;
  Names lines_without_diameter_;
};

}  // namespace

HoleTable read_hole_table(const Path& path, std::string_view length_unit) {
  const std::string text = decode_text(read_file(path, most_table_bytes));
  if (std::ranges::count(text, '\n') > most_table_lines) {
    throw InputError("{}: it has over {} lines, and the limit is {} holes. Make it shorter.",
                     path.string(), with_commas(most_table_lines), with_commas(most_holes));
  }
  if (const std::optional<TableStart> start = find_table(text)) {
    HoleTableReader reader(*start, length_unit);
    CsvReader records(text, start->separator);
    while (const std::optional<CsvRecord> record = records.next()) {
      try {
        reader.read(*record);
      } catch (const InputError& error) {
        throw InputError("{}, line {}: {}", path.string(), record->line, error.what());
      }
    }
    HoleTable table = reader.finish(path);
    if (!table.rows.empty()) return table;
  }
  throw InputError(
      "{}: no holes were found. Give a header with x, y and perhaps diameter, then a "
      "row for each hole.",
      path.string());
}

}  // namespace perfora
