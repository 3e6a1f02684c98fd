#include "core/threads/parallel.hpp"

#include <exception>

namespace perfora {

void in_parallel(Index n, const std::function<void(Index)>& work) {
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic)
  for (Index k = 0; k < n; ++k) {
    try {
      work(k);
    } catch (...) {
#pragma omp critical(failure_in_parallel)
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace perfora
