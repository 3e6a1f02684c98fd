#pragma once

#include <string>
#include <vector>

#include "core/text.hpp"

namespace perfora {

// An HTML page that needs no other file, built from the top down. Every text given stays text.
class Page {
 public:
  explicit Page(std::string_view title);

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  // The first row is the header. `align` has an l or an r for each column.
  void table(const std::vector<Names>& rows, std::string_view align);
  // Figures that follow one another stand side by side where they fit.
  void figure(std::string_view svg, std::string_view caption);

  std::string html() const;

 private:
  std::string html_;
};

}  // namespace perfora
