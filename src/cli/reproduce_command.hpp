#pragma once

#include "cli/command.hpp"

namespace perfora {

Command reproduce_command();

}  // namespace perfora
