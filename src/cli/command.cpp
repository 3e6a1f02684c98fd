#include "cli/command.hpp"

#include <cmath>

#include "core/error.hpp"
#include "core/machine.hpp"
#include "core/ranks/ranks.hpp"

namespace perfora {

Names Arguments::all(const std::string& flag) const { return has(flag) ? given.at(flag) : Names{}; }

std::optional<std::string> Arguments::text(const std::string& flag) const {
  return has(flag) ? std::optional(given.at(flag).front()) : std::nullopt;
}

std::optional<Index> Arguments::count(const std::string& flag, Index most) const {
  if (!has(flag)) return std::nullopt;
  const std::optional<double> number = parse_number(*text(flag));
  if (!number || *number < 1 || *number > most || *number != std::floor(*number)) {
    throw InputError("{} is \"{}\", but must be a whole number from 1 to {}.", flag, *text(flag),
                     with_commas(most));
  }
  return static_cast<Index>(*number);
}

Path Arguments::output_folder(const Path& input) const {
  if (text("--output") == "") throw InputError("--output is empty. Give it a folder's name.");
  if (has("--output")) return *text("--output");
  return "output" / (input.extension() == ".gz" ? input.stem() : input).stem();
}

std::size_t Arguments::memory_limit() const {
  if (!has("--max-memory")) return default_memory_limit() / ranks::count_on_this_machine();
  if (const auto bytes = parse_bytes(*text("--max-memory"))) return *bytes;
  throw InputError("--max-memory is \"{}\", but must be a size such as 500MB or 8GB.",
                   *text("--max-memory"));
}

std::vector<Flag> with_common_flags(std::vector<Flag> own) {
  own.insert(
      own.end(),
      {{"--output", "DIR", "Folder for the results (default: output/<input's name>)"},
       {"--threads", "N", "Threads to use (default: one a core)"},
       {"--max-memory", "SIZE", "Refuse work that needs more (default: 80% of what is free)"},
       {"--quiet", "", "Print only warnings and errors"},
       {"--json", "", "Print the summary as JSON"}});
  return own;
}

}  // namespace perfora
