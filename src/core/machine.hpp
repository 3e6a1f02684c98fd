// What the machine has, and what this process has taken of it.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string_view>

namespace perfora {

std::size_t peak_memory_bytes();

// The least limits of this process's control groups, of version 1 or 2, and of those above them.
// Slurm, systemd and containers set these.
struct ControlGroupLimits {
  std::optional<double> free_bytes;  // the limit, less what the group holds and cannot give back
  std::optional<double> cores;
};
ControlGroupLimits control_group_limits(const std::filesystem::path& root = "/");

// The lesser of what ulimit -v and ulimit -d have set, if anything.
std::optional<std::size_t> address_space_cap();

// 80% of the least of the free memory, what the control group has left and what ulimit leaves.
std::size_t default_memory_limit();

// Throws MachineError if `work` needs more than `limit` bytes.
void require_memory(std::string_view work, std::size_t bytes, std::size_t limit);

}  // namespace perfora
