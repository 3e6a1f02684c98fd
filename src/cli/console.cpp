#include "cli/console.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "core/ranks/ranks.hpp"

namespace perfora {
namespace {

void put(std::string_view text, std::FILE* stream) {
  std::fwrite(text.data(), 1, text.size(), stream);
  std::fflush(stream);
}

std::size_t n_letters(std::string_view utf8) {
  return std::ranges::count_if(utf8, [](unsigned char byte) { return byte / 64 != 2; });
}

}  // namespace

Console::Console(const Arguments& arguments)
    : quiet_(arguments.has("--quiet") || ranks::own() != 0), json_(arguments.has("--json")) {}

Progress Console::progress() {
  return [this](std::string_view step) {
    if (quiet_ || isatty(STDERR_FILENO) == 0) return;
    put(fmt::format("\r\033[K{} ...", step), stderr);
    step_shown_ = true;
  };
}

void Console::clear_step() {
  if (std::exchange(step_shown_, false)) put("\r\033[K", stderr);
}

void Console::answer(std::string_view text, std::string_view json,
                     const std::vector<Warning>& warnings) {
  clear_step();
  if (json_ || !quiet_) put(json_ ? json : text, stdout);
  for (const Warning& warning : warnings) {
    put(fmt::format("warning ({}): {}\n", warning.code, warning.message), stderr);
  }
}

std::string format_table(const std::vector<Names>& rows, std::string_view align) {
  std::vector<std::size_t> widths(align.size());
  for (const Names& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths.at(i) = std::max(widths.at(i), n_letters(row[i]));
    }
  }
  std::string table;
  for (const Names& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - n_letters(row[i]), ' ');
      table += "  " + (align[i] == 'r' ? padding + row[i] : row[i] + padding);
    }
    table.erase(table.find_last_not_of(' ') + 1);
    table += '\n';
  }
  return table;
}

std::string format_tables(std::string_view title, const std::vector<Table>& tables) {
  std::string text = fmt::format("{}\n\n", title);
  for (const Table& table : tables)
    text += fmt::format("{}\n{}\n", table.heading, format_table(table.rows, table.align));
  return text;
}

}  // namespace perfora
