// Answers go to standard output; progress and warnings, to standard error.
#pragma once

#include "cli/command.hpp"
#include "io/report/table.hpp"

namespace perfora {

class Console {
 public:
  explicit Console(const Arguments& arguments);
  ~Console() { clear_step(); }
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  // Shows each step on one line of a terminal, in place of the step before.
  Progress progress();

  // Prints `text`, or `json` under --json, or neither under --quiet; then the warnings.
  void answer(std::string_view text, std::string_view json, const std::vector<Warning>& warnings);

 private:
  void clear_step();

  bool quiet_;
  bool json_;
  bool step_shown_ = false;
};

// Lines of aligned columns, indented by two. `align` has an l or an r for each column.
std::string format_table(const std::vector<Names>& rows, std::string_view align);

// The title, then each table under its heading.
std::string format_tables(std::string_view title, const std::vector<Table>& tables);

}  // namespace perfora
