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

// A table with one row has only its header.
inline std::vector<Table> without_empty(std::vector<Table> tables) {
  std::erase_if(tables, [](const Table& table) { return table.rows.size() < 2; });
  return tables;
}

}  // namespace perfora
