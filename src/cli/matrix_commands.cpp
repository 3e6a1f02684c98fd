#include "cli/solver_commands.hpp"

namespace perfora {

std::vector<Command> matrix_commands() {
  return {solve_command(), compare_command(), list_command()};
}

}  // namespace perfora
