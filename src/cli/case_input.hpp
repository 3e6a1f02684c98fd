// A case, as the command line gives it.
#pragma once

#include "cli/command.hpp"
#include "plate/model/case.hpp"

namespace perfora {

// --set, --max-nodes and --allow-scripts, after a command's own flags and before the common ones.
std::vector<Flag> with_case_flags(std::vector<Flag> own);

// Reads the file, with the changes of --set and then `varied`, and applies the other flags.
Case load_case(const Path& path, const Arguments& arguments, const Names& varied = {});

}  // namespace perfora
