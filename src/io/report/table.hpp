#pragma once

#include "core/text.hpp"

namespace perfora {

// Text for the terminal and for a page alike.
struct Table {
  std::string heading;
  std::string align;  // an l or an r for each column
  std::vector<Names> rows;
  bool has_header = true;  // as its first row
};

}  // namespace perfora
