#pragma once

#include "cli/command.hpp"

namespace perfora {

Command run_command();
Command check_command();
Command new_command();
Command sweep_command();

}  // namespace perfora
