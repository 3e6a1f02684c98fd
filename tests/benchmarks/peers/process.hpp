#pragma once

#include "core/files.hpp"
#include "core/text.hpp"

namespace perfora {

struct Finished {
  double seconds = 0;  // from its start to its exit
  std::string out;
};

// Runs a program in `folder`, on so many threads. Throws unless it ends with status 0.
Finished run_process(const Names& command, const Path& folder, int n_threads);

}  // namespace perfora
