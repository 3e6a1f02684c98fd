#pragma once

#include <set>

#include "shape/meshing/files/file_contents.hpp"

namespace perfora {

// Gmsh numbers its entities, and its physical groups, separately in each dimension.
using DimensionAndTag = std::pair<int, int>;

// What a .msh file says of its groups and partitions, in whatever order its sections come.
struct MshGroups {
  std::map<DimensionAndTag, std::string> names;
  std::map<DimensionAndTag, std::vector<int>> of_entity;
  std::size_t n_partitions = 0;
  std::set<int> partitions_held;  // that a surface of the file lies in
  std::set<int> partitions_met;   // that any entity lies in or borders

  // What the groups with these numbers answer to.
  Names names_of(int dimension, const std::vector<int>& numbers) const;

  // The names that stand for no element, or for two groups, each with the reason.
  std::map<std::string, std::string> unusable(const std::vector<ElementBlock>& blocks) const;

  // Throws InputError if the file is one piece of a mesh that was saved in several.
  void require_whole() const;
};

}  // namespace perfora
