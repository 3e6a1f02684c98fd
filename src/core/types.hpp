#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace perfora {

using Index = std::int32_t;   // counts nodes, cells and unknowns
using Offset = std::int64_t;  // counts matrix entries
using In = std::span<const double>;
using Out = std::span<double>;

template <class Container>
Index count_of(const Container& items) {
  return static_cast<Index>(items.size());
}

// Something that the user should know about an answer that stands. Scripts match on `code`.
struct Warning {
  std::string code;
  std::string message;
};

// Told the name of each long step as it starts.
using Progress = std::function<void(std::string_view step)>;

}  // namespace perfora
