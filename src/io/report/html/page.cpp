#include "io/report/html/page.hpp"

#include <fmt/core.h>

namespace perfora {
namespace {

constexpr std::string_view page_style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff;
       max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; margin-top: 2rem; }
.table { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .6rem; border-bottom: 1px solid #ddd; text-align: left; }
th { border-bottom-color: #555; }
.r { text-align: right; white-space: nowrap; }
figure { display: inline-block; vertical-align: top; max-width: 100%; margin: .5rem 1rem .5rem 0; }
svg { display: block; max-width: 100%; }
figcaption { width: 0; min-width: 100%; margin-top: .3rem; color: #555; font-size: .9rem; }
)";

constexpr std::size_t most_cell_bytes = 2000;

std::string row_of(const Names& row, std::string_view align, bool is_header) {
  std::string html = "<tr>";
  for (std::size_t k = 0; k < row.size(); ++k) {
    html += fmt::format("<{0}{1}>{2}</{0}>", is_header ? "th" : "td",
                        align.at(k) == 'r' ? " class=\"r\"" : "",
                        escape_markup(shortened(row[k], most_cell_bytes)));
  }
  return html + "</tr>\n";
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
  html_ += fmt::format("<p>{}</p>\n", escape_markup(text));
}

void Page::table(const std::vector<Names>& rows, std::string_view align) {
  html_ += "<div class=\"table\"><table>\n";
  for (const Names& row : rows) html_ += row_of(row, align, &row == &rows.front());
  html_ += "</table></div>\n";
}

void Page::tables(const std::vector<Table>& tables, std::size_t most_bytes) {
  const std::size_t end = html_.size() + most_bytes;
  std::size_t n_left_out = 0;
  for (const Table& table : tables) {
    n_left_out += table.rows.size();
    if (html_.size() > end) continue;
    html_ += fmt::format("<h3>{}</h3>\n<div class=\"table\"><table>\n",
                         escape_markup(shortened(table.heading, most_cell_bytes)));
    for (std::size_t k = 0; k < table.rows.size() && html_.size() <= end; ++k, --n_left_out)
      html_ += row_of(table.rows[k], table.align, k == 0 && table.has_header);
    html_ += "</table></div>\n";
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
