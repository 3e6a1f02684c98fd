// What the machine has, and what this process has taken of it.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace perfora {

std::size_t peak_memory_bytes();

// What ulimit -v has set, if anything.
std::optional<std::size_t> address_space_cap();

// 80% of the least of the free memory, the control group's limit and the cap on address space.
std::size_t default_memory_limit();

// Throws MachineError if `work` needs more than `limit` bytes.
void require_memory(std::string_view work, std::size_t bytes, std::size_t limit);

}  // namespace perfora
