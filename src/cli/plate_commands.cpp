#include "cli/plate_commands.hpp"

namespace perfora {

std::vector<Command> plate_commands() {
  return {run_command(), check_command(), new_command(), sweep_command()};
}

}  // namespace perfora
