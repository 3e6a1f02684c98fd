#include "io/report/html/page.hpp"

#include <fmt/core.h>

#include <numeric>

namespace perfora {
namespace {

constexpr std::string_view page_style =
#include "page.css.inc"
    ;

constexpr std::size_t most_cell_bytes = 2000;
constexpr std::size_t long_word = 24;    // letters; a longer one may be broken
constexpr std::size_t least_prose = 14;  // a shorter text stays on one line

std::size_t longest_word(std::string_view text) {
  std::size_t longest = 0;
  for (const std::string_view word : split(text, ' ')) longest = std::max(longest, word.size());
  return longest;
}

// A browser would break a line after a hyphen in 1.8e-11 or in --solver.
bool must_stay_whole(std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  if (word.size() > long_word) return false;
  return word.starts_with("--") ||
         (word.find("e-") != std::string_view::npos && parse_number(word));
}

std::string text_markup(std::string_view text) {
  std::string html;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(" ,:;()", start), text.size());
    const std::string_view word = text.substr(start, end - start);
    html += word != text && must_stay_whole(word)
                ? fmt::format("<span class=\"unbroken\">{}</span>", escape_markup(word))
                : escape_markup(word);
    html += text.substr(end, 1);
    start = end + 1;
  }
  return html;
}

// By the letters that a row needs when its text is wrapped: whether it is too wide for a phone, for
// paper, or for anything. The style sheet then sets it smaller, or as a block for each row.
std::string_view width_class(const Table& table) {
  constexpr std::size_t padding = 3;
  std::vector<std::size_t> widths(table.align.size());
  for (const Names& row : table.rows) {
    const bool is_header = table.has_header && &row == &table.rows.front();
    for (std::size_t k = 0; k < row.size(); ++k) {
      std::size_t width = std::min(longest_word(row[k]), long_word);
      if (!is_header)
        width = table.align.at(k) == 'r' ? row[k].size()
                                         : std::max(width, std::min(row[k].size(), least_prose));
      widths.at(k) = std::max(widths.at(k), width + padding);
    }
  }
  const std::size_t letters = std::reduce(widths.begin(), widths.end());
  if (letters > 125) return "wide widest";
  if (letters > 100) return "wide wider";
  return letters > 46 && widths.size() > 2 ? "wide" : "";
}

// Where the rows are set as blocks, each cell shows its column's name.
std::string row_of(const Table& table, std::size_t number, bool is_wide) {
  const Names& row = table.rows[number];
  const bool is_header = table.has_header && number == 0;
  std::string html = "<tr>";
  for (std::size_t k = 0; k < row.size(); ++k) {
    const char* kind = row[k].size() <= least_prose ? " class=\"short\"" : "";
    if (table.align.at(k) == 'r') kind = " class=\"r\"";
    if (longest_word(row[k]) > long_word) kind = " class=\"long\"";
    const bool is_named = is_wide && table.has_header && !is_header && k < table.rows[0].size() &&
                          !table.rows[0][k].empty();
    html += fmt::format(
        "<{0}{1}{2}>{3}</{0}>", is_header ? "th" : "td", kind,
        is_named ? fmt::format(" data-name=\"{}\"", escape_markup(shortened(table.rows[0][k], 60)))
                 : "",
        text_markup(shortened(row[k], most_cell_bytes)));
  }
  return is_header ? "<thead>" + html + "</tr></thead>\n" : html + "</tr>\n";
}

}  // namespace

std::string shortened(std::string_view text, std::size_t most_bytes) {
  if (text.size() <= most_bytes) return std::string(text);
  while (most_bytes > 0 && static_cast<unsigned char>(text[most_bytes]) / 64 == 2) --most_bytes;
  return std::string(text.substr(0, most_bytes)) + "…";
}

Page::Page(std::string_view title, std::string_view more_style)
    : html_(fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}{2}</style>
</head>
<body>
<h1>{0}</h1>
)",
                        escape_markup(title), page_style, more_style)) {}

void Page::heading(std::string_view text) {
  html_ += fmt::format("<h2>{}</h2>\n", escape_markup(text));
}

void Page::paragraph(std::string_view text) {
  html_ += fmt::format("<p>{}</p>\n", text_markup(text));
}

void Page::notice(std::string_view kind, std::string_view message) {
  constexpr std::size_t most_bytes = 5000;  // an error may list every part of a drawing
  html_ += fmt::format("<p class=\"notice\"><b>{}:</b> {}</p>\n", escape_markup(kind),
                       text_markup(shortened(message, most_bytes)));
}

std::size_t Page::add_rows(const Table& table, std::size_t end) {
  const std::string_view kind = width_class(table);
  html_ += fmt::format("<div class=\"table {}\"><table>\n", kind);
  std::size_t n_rows = 0;
  while (n_rows < table.rows.size() && html_.size() <= end)
    html_ += row_of(table, n_rows++, !kind.empty());
  html_ += "</table></div>\n";
  return n_rows;
}

void Page::table(const std::vector<Names>& rows, std::string_view align) {
  add_rows({"", std::string(align), rows}, std::string::npos);
}

void Page::tables(const std::vector<Table>& tables, std::size_t most_bytes) {
  const std::size_t end = html_.size() + most_bytes;
  std::size_t n_left_out = 0;
  for (const Table& table : tables) {
    n_left_out += table.rows.size();
    if (html_.size() > end) continue;
    if (!table.heading.empty())
      html_ +=
          fmt::format("<h3>{}</h3>\n", escape_markup(shortened(table.heading, most_cell_bytes)));
    n_left_out -= add_rows(table, end);
  }
  if (n_left_out > 0)
    paragraph(fmt::format("{} more rows are left out, to keep this page small.", n_left_out));
}

void Page::figure(std::string_view svg, std::string_view caption) {
  html_ +=
      fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", svg, escape_markup(caption));
}

std::string Page::html() const { return html_ + "</body>\n</html>\n"; }

}  // namespace perfora
