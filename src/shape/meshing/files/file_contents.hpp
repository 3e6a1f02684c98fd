// A Gmsh file's nodes and elements, as they stand in it.
#pragma once

#include <array>
#include <set>
#include <unordered_map>

#include "core/files.hpp"
#include "core/text.hpp"
#include "shape/meshing/files/read_mesh.hpp"

namespace perfora {

using Tag = std::size_t;

// Elements of one type that belong to the same physical groups.
struct ElementBlock {
  int dimension = 0;
  int n_corners = 0;
  int n_nodes = 0;  // corners, then the middles of the sides, then perhaps a centre
  Names groups;     // each by its name, if it has one, and by its number
  std::vector<Tag> tags;
  std::vector<Tag> nodes;
};

struct FileContents {
  std::unordered_map<Tag, std::array<double, 3>> nodes;
  std::vector<ElementBlock> blocks;
  std::set<std::string> empty_groups;  // named, but with no element
};

// An empty block for one of Gmsh's types of element. Throws InputError unless a plate may have it.
ElementBlock block_of_type(int type);

// Reads a .msh file and runs nothing; or, if scripts are allowed, runs a .geo file and meshes it.
// Messages do not name the file.
FileContents load_gmsh_file(const Path& path, const MeshFileSettings& settings);

}  // namespace perfora
