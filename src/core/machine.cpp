#include "core/machine.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <string>

#include "core/error.hpp"
#include "core/text.hpp"

namespace perfora {
namespace {

// The number after `label` on the first line of a file that starts with it.
std::optional<std::size_t> system_figure(const char* path, std::string_view label) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::size_t figure = 0;
    if (line.starts_with(label) && std::istringstream(line.substr(label.size())) >> figure) {
      return figure;
    }
  }
  return std::nullopt;
}

}  // namespace

// Not getrusage, whose figure starts at the size of the parent process.
std::size_t peak_memory_bytes() {
  return system_figure("/proc/self/status", "VmHWM:").value_or(0) * 1024;
}

std::optional<std::size_t> address_space_cap() {
  rlimit cap{};
  getrlimit(RLIMIT_AS, &cap);
  return cap.rlim_cur == RLIM_INFINITY ? std::nullopt : std::optional<std::size_t>(cap.rlim_cur);
}

std::size_t default_memory_limit() {
  constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();
  const std::size_t cap = address_space_cap().value_or(unlimited);
  const std::size_t mapped = system_figure("/proc/self/status", "VmSize:").value_or(0) * 1024;
  const std::size_t available = std::min<std::size_t>(
      {system_figure("/proc/meminfo", "MemAvailable:").value_or(unlimited / 1024) * 1024,
       system_figure("/sys/fs/cgroup/memory.max", "").value_or(unlimited),
       cap - std::min(cap, mapped)});
  return available / 5 * 4;
}

void require_memory(std::string_view work, std::size_t bytes, std::size_t limit) {
  if (bytes <= limit) return;
  throw MachineError(
      "{} needs about {} of memory, and the limit is {}. Make the problem smaller, choose a solver "
      "that needs less (see perfora list), or raise --max-memory.",
      work, format_bytes(bytes), format_bytes(limit));
}

}  // namespace perfora
