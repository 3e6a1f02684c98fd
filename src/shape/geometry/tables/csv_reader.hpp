#pragma once

#include "core/text.hpp"

namespace perfora {

struct CsvRecord {
  std::size_t line = 0;         // on which it starts, from 1
  Names cells;                  // unquoted and trimmed, without the empty ones at its end
  bool has_open_quote = false;  // that starts a cell and is never properly closed
};

// Reads records as in RFC 4180: a cell in quotes may hold separators, line breaks and doubled
// quotes. Elsewhere a quote is a plain letter, as in 1/2" NPT. Lines must end in \n.
class CsvReader {
 public:
  // If the separator is a space, a run of spaces counts as one.
  CsvReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  // The next record that holds anything.
  std::optional<CsvRecord> next();

 private:
  std::string take_cell(CsvRecord& record);
  std::optional<std::string> take_quoted();
  void skip_spaces();

  std::string_view rest_;
  char separator_;
  std::size_t line_ = 1;
};

}  // namespace perfora
