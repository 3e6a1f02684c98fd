// The connected pieces of each zone, found by following the divided borders.
#pragma once

#include "geometry/domain.hpp"
#include "meshing/patch.hpp"

namespace perfora {

// In the mesh's node numbers. Faces that are shifted copies list their nodes in the same order.
struct Face {
  Index zone = 0;
  std::vector<Loop> loops;  // the outer one first
  std::vector<Index> inner_nodes;
};

// `along` holds each border's nodes, both ends included.
std::vector<Face> find_faces(const Domain& domain, const std::vector<std::vector<Index>>& along,
                             std::span<const Point> nodes, std::span<const Index> inner_nodes);

}  // namespace perfora
