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
std::optional<std::size_t> system_figure(const std::filesystem::path& path,
                                         std::string_view label) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::size_t figure = 0;
    if (line.starts_with(label) && std::istringstream(line.substr(label.size())) >> figure) {
      return figure;
    }
  }
  return std::nullopt;
}

constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

std::size_t limit_on(decltype(RLIMIT_AS) resource) {
  rlimit cap{};
  getrlimit(resource, &cap);
  return cap.rlim_cur == RLIM_INFINITY ? unlimited : cap.rlim_cur;
}

// What a limit leaves; `label` names the line of /proc/self/status that counts against it.
std::size_t left_under(decltype(RLIMIT_AS) resource, std::string_view label) {
  const std::size_t taken = system_figure("/proc/self/status", label).value_or(0) * 1024;
  return limit_on(resource) - std::min(limit_on(resource), taken);
}

void lower_to(std::optional<double>& limit, double value) {
  limit = std::min(limit.value_or(value), value);
}

// The files of version 2 come first, then those of version 1. "max" and -1 mean no limit.
void add_limits_of(const std::filesystem::path& group, ControlGroupLimits& limits) {
  for (const auto& [file, held_label] : {std::pair{"memory.max", "anon "},
                                         {"memory.high", "anon "},
                                         {"memory.limit_in_bytes", "total_rss "}}) {
    const std::optional<std::size_t> most = system_figure(group / file, "");
    if (!most) continue;
    const std::size_t held = system_figure(group / "memory.stat", held_label).value_or(0);
    lower_to(limits.free_bytes, static_cast<double>(*most - std::min(*most, held)));
  }
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota > 0 && period > 0) lower_to(limits.cores, quota / period);
}

}  // namespace

// Each line of /proc/self/cgroup is NUMBER:CONTROLLERS:PATH, with no controllers in version 2.
// A container may see only the end of that path, mounted as the top; so every level is tried.
ControlGroupLimits control_group_limits(const std::filesystem::path& root) {
  ControlGroupLimits limits;
  const std::filesystem::path top = root / "sys/fs/cgroup";
  add_limits_of(top, limits);
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    std::filesystem::path group = top / controllers;
    if (std::error_code unknown; controllers.empty() && exists(top / "unified", unknown))
      group = top / "unified";  // where both versions are mounted
    add_limits_of(group, limits);
    for (const auto& level : std::filesystem::path(line.substr(second + 1)).relative_path()) {
      group /= level;
      add_limits_of(group, limits);
    }
  }
  return limits;
}

// Not getrusage, whose figure starts at the size of the parent process.
std::size_t peak_memory_bytes() {
  return system_figure("/proc/self/status", "VmHWM:").value_or(0) * 1024;
}

std::optional<std::size_t> address_space_cap() {
  const std::size_t cap = std::min(limit_on(RLIMIT_AS), limit_on(RLIMIT_DATA));
  return cap == unlimited ? std::nullopt : std::optional(cap);
}

std::size_t default_memory_limit() {
  std::size_t available = std::min<std::size_t>(
      {system_figure("/proc/meminfo", "MemAvailable:").value_or(unlimited / 1024) * 1024,
       left_under(RLIMIT_AS, "VmSize:"), left_under(RLIMIT_DATA, "VmData:")});
  const std::optional<double> in_group = control_group_limits().free_bytes;
  if (in_group && *in_group < static_cast<double>(available))
    available = static_cast<std::size_t>(*in_group);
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
