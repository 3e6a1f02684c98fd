#include "report/page.hpp"

#include <fmt/core.h>

namespace perfora {
namespace {

constexpr std::string_view style = R"(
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

}  // namespace

Page::Page(std::string_view title)
    : html_(fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
)",
                        escape_markup(title), style)) {}

void Page::heading(std::string_view text) {
  html_ += fmt::format("<h2>{}</h2>\n", escape_markup(text));
}

void Page::paragraph(std::string_view text) {
  html_ += fmt::format("<p>{}</p>\n", escape_markup(text));
}

void Page::table(const std::vector<Names>& rows, std::string_view align) {
  html_ += "<div class=\"table\"><table>\n";
  for (const Names& row : rows) {
    html_ += "<tr>";
    for (std::size_t k = 0; k < row.size(); ++k) {
      html_ += fmt::format("<{0}{1}>{2}</{0}>", &row == &rows.front() ? "th" : "td",
                           align.at(k) == 'r' ? " class=\"r\"" : "", escape_markup(row[k]));
    }
    html_ += "</tr>\n";
  }
  html_ += "</table></div>\n";
}

void Page::figure(std::string_view svg, std::string_view caption) {
  html_ +=
      fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", svg, escape_markup(caption));
}

std::string Page::html() const { return html_ + "</body>\n</html>\n"; }

}  // namespace perfora
