#pragma once

#include "core/files.hpp"
#include "shape/mesh/mesh.hpp"

namespace perfora {

struct MeshFileSettings {
  // Gives the bytes of the .msh file that a .geo script makes. Without it, scripts are refused.
  std::function<std::string(const Path&)> run_script;
  Index most_nodes = std::numeric_limits<Index>::max();
  std::size_t memory_limit = std::numeric_limits<std::size_t>::max();
};

// A user's own Gmsh mesh: turned counter-clockwise, without unused nodes or doubled elements, and
// with each second-order element split into four. Throws InputError, quoting the file's own tags.
Mesh read_mesh(const Path& path, const MeshFileSettings& settings = {},
               std::vector<Warning>* warnings = nullptr);

}  // namespace perfora
