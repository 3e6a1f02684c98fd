#include "shape/geometry/hole_table.hpp"

#include <algorithm>

#include "core/decode.hpp"
#include "core/error.hpp"
#include "shape/geometry/pattern.hpp"

namespace perfora {
namespace {

// Where a table keeps what.
struct Columns {
  char separator = ',';
  int x = -1;
  int y = -1;
  int diameter = -1;
  std::size_t count = 0;
  bool named = false;
  bool has_radius = false;
  Names headings;
  Names units;  // that the headings of x, y and the diameter name
};

// The cells of a line, unquoted and trimmed, without the empty ones at its end.
Names cells_of(std::string_view line, char separator) {
  Names cells(1);
  bool quoted = false;
  for (const char c : separator == ' ' ? trim(line) : line) {
    if (c == '"') {
      quoted = !quoted;
    } else if (c != separator || quoted) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) {
    for (const auto& [typeset, plain] : {std::pair{"\u00A0", " "}, {"\u2212", "-"}}) {
      for (std::size_t at = 0; (at = cell.find(typeset)) != std::string::npos;) {
        cell.replace(at, std::string_view(typeset).size(), plain);
      }
    }
    cell = std::string(trim(cell));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<double> number_in(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return parse_number(cell);
}

// "X (mm)" and "x_mm" both give "x".
std::string first_word(const std::string& heading) {
  return lowercase(heading.substr(0, heading.find_first_of(" ([_/-", 1)));
}

// "Hole_Dia." gives " hole dia  ".
std::string spaced_words(std::string heading) {
  std::ranges::replace_if(
      heading, [](unsigned char c) { return c < 128 && std::isalpha(c) == 0; }, ' ');
  return ' ' + lowercase(heading) + ' ';
}

// "X (mm)" and "x_mm" both give "mm".
std::optional<std::string> unit_in(const std::string& heading) {
  const std::string words = spaced_words(heading);
  const std::string word(split(trim(words), ' ').back());
  if (word == "inch" || word == "inches") return "in";
  return std::ranges::count(Names{"mm", "cm", "m", "in", "ft"}, word) > 0 ? std::optional(word)
                                                                          : std::nullopt;
}

// "Hole Dia." and "Ø" name the diameter too, where no heading starts with that word.
int loosely_named_diameter(const Names& headings) {
  for (int k = 0; k < count_of(headings); ++k) {
    for (const char* word : {"diam", " dia ", "durchm", "Ø", "ø", "⌀", "Φ", "φ"}) {
      if (spaced_words(headings[k]).find(word) != std::string::npos) return k;
    }
  }
  return -1;
}

// The columns, if the line is a header or, failing that, a row of two or three numbers.
std::optional<Columns> columns_from(std::string_view line) {
  if (trim(line).starts_with('#')) line = trim(trim(line).substr(1));
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const Names cells = cells_of(line, separator);
    Columns columns{
        .separator = separator, .count = cells.size(), .named = true, .headings = cells};
    for (int k = count_of(cells) - 1; k >= 0; --k) {
      const std::string word = first_word(cells[k]);
      columns.has_radius |=
          word == "r" || spaced_words(cells[k]).find(" radius ") != std::string::npos;
      if (word == "x") columns.x = k;
      if (word == "y") columns.y = k;
      if (word == "diameter" || word == "d" || word == "dia" || word == "diam")
        columns.diameter = k;
    }
    if (columns.diameter < 0) columns.diameter = loosely_named_diameter(cells);
    for (const int k : {columns.x, columns.y, columns.diameter}) {
      if (const auto unit = k < 0 ? std::nullopt : unit_in(cells[k]))
        columns.units.push_back(*unit);
    }
    if (columns.x >= 0 && columns.y >= 0) return columns;
    if ((cells.size() == 2 || cells.size() == 3) &&
        std::ranges::all_of(cells,
                            [](const std::string& cell) { return number_in(cell).has_value(); })) {
      return Columns{separator, 0, 1, 2, 3, false};
    }
  }
  return std::nullopt;
}

// A row may start with # too: with a spreadsheet's error, such as #N/A or ###, or with a label.
bool is_comment(const Names& cells, const Columns& columns) {
  if (cells.empty() || !cells[0].starts_with('#')) return false;
  if (cells.size() == 1) return true;
  const bool labelled = columns.x > 0 && columns.y > 0 && columns.diameter != 0;
  const bool is_error =
      cells[0].size() > 2 &&
      cells[0].find_first_of(" .abcdefghijklmnopqrstuvwxyz") == std::string::npos &&
      !number_in(cells[0].substr(1));
  return !((labelled || is_error) && number_in(cells.back()).has_value());
}

// Where a table with no header starts, given its first row of plain numbers. What has that row's
// look is no title, but a mistyped row or a header in other words.
std::size_t top_of_table(const std::vector<std::string_view>& lines, std::size_t top,
                         const Columns& columns) {
  const std::size_t n_cells = cells_of(lines[top], columns.separator).size();
  for (; top > 0; --top) {
    const Names cells = cells_of(lines[top - 1], columns.separator);
    if (is_comment(cells, columns) || cells.size() < 2) break;
    if (cells.size() != n_cells && !number_in(cells[0])) break;
  }
  return top;
}

HoleRow row_from(const Names& cells, const Columns& columns) {
  if (cells.size() > columns.count) {
    throw InputError(
        "the row has {} cells, and the table {} columns. If its numbers have decimal "
        "commas, separate the cells with semicolons.",
        cells.size(), columns.count);
  }
  if (cells[0].starts_with('#')) {
    throw InputError("\"{}\" may start a comment or a row. Mend the cell, or remove the line.",
                     cells[0]);
  }
  const auto number = [&](int column, std::string_view name) {
    const std::string cell = column < count_of(cells) ? cells[column] : "";
    if (const std::optional<double> value = number_in(cell)) return *value;
    throw InputError(
        "{} is \"{}\", but must be a plain number.{}", name, cell,
        columns.named ? "" : " If the line is a header, name its columns x, y and diameter.");
  };
  HoleRow row{{number(columns.x, "x"), number(columns.y, "y")}, {}};
  if (columns.diameter >= 0 && columns.diameter < count_of(cells) &&
      !cells[columns.diameter].empty()) {
    row.diameter = number(columns.diameter, "the diameter");
    if (*row.diameter <= 0) throw InputError("the diameter must be above 0.");
  }
  return row;
}

// A column of numbers after x and y, in a table without diameters, may be those under another name.
std::optional<std::string> unused_heading(const Names& cells, const Columns& columns) {
  if (!columns.named || columns.diameter >= 0) return std::nullopt;
  for (int k = std::max(columns.x, columns.y) + 1; k < count_of(cells); ++k) {
    if (number_in(cells[k]) > 0.0) return columns.headings[k];
  }
  return std::nullopt;
}

// Tells a decimal comma from one that groups thousands, by the other numbers of the table.
class CommaWatch {
 public:
  void see(const Names& cells) {
    for (const std::string& cell : cells) {
      if (!number_in(cell)) continue;
      const std::size_t comma = cell.find(',');
      saw_point_ |= cell.find('.') != std::string::npos;
      if (comma == std::string::npos) continue;
      example_ = cell;
      surely_decimal_ |= cell.size() - comma != 4 || std::abs(*number_in(cell)) < 1;
    }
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

}  // namespace

HoleTable read_hole_table(const Path& path, std::string_view length_unit) {
  const std::string text = decode_text(read_file(path, std::size_t{64} << 20U));
  constexpr int most_lines = 2'000'000;  // a spreadsheet may save a million empty rows
  if (std::ranges::count(text, '\n') > most_lines) {
    throw InputError("{}: it has over {} lines, and the limit is {} holes. Make it shorter.",
                     path.string(), with_commas(most_lines), with_commas(most_holes));
  }
  const std::vector<std::string_view> lines = split(text, '\n');
  // Lines above the header are a title. With no header, the table starts at its first numbers.
  std::optional<Columns> columns;
  std::size_t first = 0;
  for (; first < lines.size() && !columns; ++first) columns = columns_from(lines[first]);
  if (columns && !columns->named) first = top_of_table(lines, first - 1, *columns);
  if (columns && columns->has_radius && columns->diameter < 0) {
    throw InputError("{}, line {}: the table gives a radius. Give the diameter instead.",
                     path.string(), first);
  }
  for (const std::string& unit : columns ? columns->units : Names{}) {
    const std::string_view wanted = length_unit.empty() ? columns->units[0] : length_unit;
    if (unit == wanted) continue;
    throw InputError(
        "{}, line {}: a column has the unit {}, but all must have {}. Convert it, and mend its "
        "heading.",
        path.string(), first, unit, wanted);
  }

  HoleTable table;
  std::vector<HoleRow>& rows = table.rows;
  CommaWatch commas;
  for (std::size_t k = first; columns && k < lines.size(); ++k) {
    const Names cells = cells_of(lines[k], columns->separator);
    if (cells.empty() || is_comment(cells, *columns)) continue;
    try {
      rows.push_back(row_from(cells, *columns));
      require_few_enough_holes(static_cast<double>(rows.size()));
    } catch (const InputError& error) {
      throw InputError("{}, line {}: {}", path.string(), k + 1, error.what());
    }
    commas.see(cells);
    if (!table.unused_column) table.unused_column = unused_heading(cells, *columns);
  }
  commas.require_clear(path);
  if (rows.empty()) {
    throw InputError(
        "{}: no holes were found. Give a header with x, y and perhaps diameter, then a "
        "row for each hole.",
        path.string());
  }
  return table;
}

}  // namespace perfora
