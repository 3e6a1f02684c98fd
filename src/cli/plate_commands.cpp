#include "cli/command.hpp"

namespace perfora {

std::vector<Command> plate_commands() { return {}; }

}  // namespace perfora
