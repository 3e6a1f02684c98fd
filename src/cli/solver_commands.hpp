#pragma once

#include "cli/command.hpp"

namespace perfora {

Command solve_command();
Command compare_command();
Command list_command();

}  // namespace perfora
