#include <cstdlib>

#include "core/error.hpp"
#include "core/ranks/ranks.hpp"
#include "core/text.hpp"

namespace perfora::ranks {

// Under mpirun, copies of this build would each do the whole job, and collide in one folder.
void start() {
  const char* const size = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (size == nullptr || parse_number(size).value_or(1) <= 1) return;
  throw InputError("this build has no MPI. Run scripts/build-petsc, and use build-petsc/perfora.");
}

int count() { return 1; }
int own() { return 0; }
int count_on_this_machine() { return 1; }
void add_up(Out /*values*/) {}
bool leave_to_first() { return true; }

int finish(int status, const std::function<void()>& report) {
  if (status != 0) report();
  return status;
}

}  // namespace perfora::ranks
