// A parallel loop whose steps may throw, which OpenMP's own may not.
#pragma once

#include "core/types.hpp"

namespace perfora {

// Calls work(k) for each k below n, on all threads, and passes on an exception that it throws.
void in_parallel(Index n, const std::function<void(Index)>& work);

}  // namespace perfora
