#pragma once

#include "core/files.hpp"
#include "plate/analysis/results.hpp"
#include "shape/mesh/mesh.hpp"

namespace perfora {

// The mesh for ParaView, with whatever load cases and modes the results have.
void write_vtu(const Path& path, const Mesh& mesh, const Results& results);

}  // namespace perfora
