#pragma once

#include <string>
#include <vector>

#include "io/report/table.hpp"

namespace perfora {

// An HTML page that needs no other file, built from the top down. Every text given stays text.
class Page {
 public:
  explicit Page(std::string_view title, std::string_view more_style = "");

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  // A warning or an error, after its kind in bold.
  void notice(std::string_view kind, std::string_view message);
  // The first row is the header. `align` has an l or an r for each column.
  void table(const std::vector<Names>& rows, std::string_view align);
  // Each under its own heading. Rows past `most_bytes` are left out, and the page says so.
  void tables(const std::vector<Table>& tables, std::size_t most_bytes);
  // Figures that follow one another stand side by side where they fit.
  void figure(std::string_view svg, std::string_view caption);
  // The one exception: this goes in as it is.
  void markup(std::string_view html) { html_ += html; }

  std::string html() const;
  std::size_t size() const { return html_.size(); }

 private:
  std::size_t add_rows(const Table& table, std::size_t end);  // gives how many had room

  std::string html_;
};

// The text, cut between letters and ended with … if it is longer than `most_bytes`.
std::string shortened(std::string_view text, std::size_t most_bytes);

}  // namespace perfora
