// A Gmsh file's nodes and elements, as they stand in it.
#pragma once

#include <array>
#include <map>
#include <unordered_map>

#include "core/text.hpp"

namespace perfora {

using Tag = std::size_t;

// Elements of one type that belong to the same physical groups.
struct ElementBlock {
  int dimension = 0;
  int n_corners = 0;
  int n_nodes = 0;        // corners, then the middles of the sides, then perhaps a centre
  Names groups;           // each by its name, if it has one, and by its number
  std::vector<Tag> tags;  // for messages only, since files repeat them
  std::vector<Tag> nodes;
};

struct FileContents {
  std::unordered_map<Tag, std::array<double, 3>> nodes;
  std::vector<ElementBlock> blocks;                    // by dimension, then by entity
  std::map<std::string, std::string> unusable_groups;  // each with the reason
  Names unused_data;                                   // that is no part of the mesh: "$NodeData"
  // In version 2, which does not count the partitions: the one that all elements lie in, or 0.
  int only_partition = 0;
};

}  // namespace perfora
