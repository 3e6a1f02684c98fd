#pragma once

#include "cli/command.hpp"

namespace perfora {

Command eig_command();

}  // namespace perfora
