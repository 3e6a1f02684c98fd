// A case, as the command line gives it.
#pragma once

#include "cli/command.hpp"
#include "plate/model/case.hpp"

namespace perfora {

// --set, --max-nodes and --allow-scripts, after a command's own flags and before the common ones.
std::vector<Flag> with_case_flags(std::vector<Flag> own);

// For the commands that solve a case. load_case applies them.
inline Flag solver_flag() {
  return {"--solver", "SPEC", "The linear solver, as NAME[:option=value,...]"};
}
inline Flag eigensolver_flag() { return {"--eigensolver", "SPEC", "The eigen solver, likewise"}; }
inline Flag export_flag() {
  return {"--export-matrices", "", "Also write K, M and f as Matrix Market files"};
}

// Reads the file, with the changes of --set and then `varied`, and applies the other flags.
Case load_case(const Path& path, const Arguments& arguments, const Names& varied = {});

}  // namespace perfora
