#include "cli/command.hpp"

namespace perfora {

std::vector<Command> matrix_commands() { return {}; }

}  // namespace perfora
