#pragma once

#include "cli/command.hpp"

namespace perfora {

struct Invocation {
  const Command* command = nullptr;
  Arguments arguments;
};

// Empty once --help or --version has been answered. Throws InputError on bad usage.
std::optional<Invocation> parse_arguments(const std::vector<Command>& commands, int argc,
                                          const char* const* argv);

}  // namespace perfora
