// OpenBLAS needs a buffer for each of its threads and callers, and spins for ever when it cannot
// map one. So under a cap on the address space (ulimit -v or -d) they are all mapped while there is
// room.
#include "cli/process/threads.hpp"

#include <omp.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "cli/process/address_space.hpp"
#include "core/machine.hpp"

extern "C" {
void openblas_set_num_threads(int num_threads);
void* blas_memory_alloc(int position);
void blas_memory_free(void* buffer);  // keeps it mapped, for the next taker
}

namespace perfora {
namespace {

constexpr std::size_t blas_buffer_bytes = std::size_t{129} << 20U;
// Two buffers, two stacks, and an arena of malloc.
constexpr std::size_t thread_bytes = 2 * blas_buffer_bytes + (std::size_t{80} << 20U);
constexpr std::size_t most_capped_threads = 32;  // OpenBLAS's table of buffers is finite

// OpenBLAS starts a thread for each core before main, and by then it is too late for setenv. So
// the program starts again, with the variable that stops it.
void restart_with_serial_blas(int /*argc*/, char** argv, char** environment) {
  static char serial[] = "OPENBLAS_NUM_THREADS=1";
  if (!address_space_cap()) return;
  if (!can_map(blas_buffer_bytes + (std::size_t{16} << 20U))) exit_out_of_memory();
  if (environment[0] != nullptr && std::string_view(environment[0]) == serial) return;
  std::vector<char*> variables{serial};
  for (; *environment != nullptr; ++environment) variables.push_back(*environment);
  variables.push_back(nullptr);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the system gives the program's path as a number
  execve(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), argv, variables.data());
}

[[gnu::used, gnu::section(".preinit_array")]] const auto before_libraries =
    &restart_with_serial_blas;

void map_blas_buffers(int count) {
  std::vector<void*> buffers(count);
  for (void*& buffer : buffers) {
    if (!can_map(blas_buffer_bytes)) throw std::bad_alloc();
    buffer = blas_memory_alloc(0);
  }
  std::ranges::for_each(buffers, blas_memory_free);
}

}  // namespace

int default_threads() {
  const std::optional<double> quota = control_group_limits().cores;
  if (!quota || std::getenv("OMP_NUM_THREADS") != nullptr) return omp_get_max_threads();
  return static_cast<int>(std::clamp<double>(std::ceil(*quota), 1, omp_get_max_threads()));
}

void set_threads(int n_threads) {
  // Or VTK starts threads of its own, whatever --threads and the memory allow.
  setenv("VTK_SMP_BACKEND_IN_USE", "Sequential", 0);
  if (const std::optional<std::size_t> cap = address_space_cap()) {
    const std::size_t n_fitting =
        std::clamp<std::size_t>(*cap / 4 / thread_bytes, 1, most_capped_threads);
    n_threads = std::min(n_threads, static_cast<int>(n_fitting));
    map_blas_buffers(2 * n_threads - 1);
    // OpenMP ends the process when it cannot start a thread, so those start now too.
#pragma omp parallel num_threads(n_threads)
    {
#pragma omp barrier
    }
  }
  omp_set_num_threads(n_threads);
  openblas_set_num_threads(n_threads);
}

}  // namespace perfora
