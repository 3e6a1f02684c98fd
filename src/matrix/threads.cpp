#include "matrix/threads.hpp"

#include <omp.h>

extern "C" void openblas_set_num_threads(int n_threads);

namespace perfora {

void set_threads(int n_threads) {
  omp_set_num_threads(n_threads);
  openblas_set_num_threads(n_threads);
}

}  // namespace perfora
