// The three ways in which a run fails through no bug of ours. Each has its exit status.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <stdexcept>
#include <utility>

#include "core/types.hpp"

namespace perfora {

class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

// Bad input, or input past a limit: status 2. The message gives the place, the cause and the mend.
struct InputError : Error {
  using Error::Error;
};

// No answer that can be trusted: status 3.
struct NumericalError : Error {
  using Error::Error;

  // The scalar row at fault, from 0, in the caller's numbering. Messages count rows from 1.
  std::optional<Index> row;

  NumericalError at_row(Index faulty_row) && {
    row = faulty_row;
    return std::move(*this);
  }
};

// Memory, disk or permissions: status 4.
struct MachineError : Error {
  using Error::Error;
};

}  // namespace perfora
