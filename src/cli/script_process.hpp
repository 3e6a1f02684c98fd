// A .geo script runs in a second process of this program, so that it can neither end this one, nor
// print into its answer, nor leave options behind for the next mesh.
#pragma once

#include "core/files.hpp"

namespace perfora {

// The bytes of the .msh file that Gmsh saves from the script.
std::string run_script_in_child(const Path& script);

// Whether this process is that child; and its whole work, which gives its exit status.
bool is_script_child(int argc, const char* const* argv);
int script_child_main(const char* const* argv);

}  // namespace perfora
