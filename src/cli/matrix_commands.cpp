#include "cli/eig_command.hpp"
#include "cli/reproduce_command.hpp"
#include "cli/solver_commands.hpp"

namespace perfora {

std::vector<Command> matrix_commands() {
  return {solve_command(), eig_command(), compare_command(), reproduce_command(), list_command()};
}

}  // namespace perfora
