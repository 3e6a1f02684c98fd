// Which rules set the sizes of a mesh's elements, so that a user can tell why it is so fine.
#pragma once

#include "shape/mesh/mesh.hpp"

namespace perfora {

struct MeshRules;
class SizeField;

struct SizeShare {
  std::string rule;
  std::string meaning;
  double share = 0;            // of the elements
  double smallest = HUGE_VAL;  // that it asked for
};

// From a sample of the cells; the largest share comes first.
std::vector<SizeShare> size_shares(const Mesh& mesh, const MeshRules& rules,
                                   const SizeField& sizes);

}  // namespace perfora
