#pragma once

#include "core/files.hpp"

namespace perfora {

struct ShellRun {
  double meshing_seconds = 0;
  double solving_seconds = 0;
  double deflection = 0;  // the largest
};

// Meshes a plate like small-plate.json with Gmsh, and solves it with CalculiX's shells.
ShellRun run_gmsh_and_calculix(const Path& plate);

}  // namespace perfora
