// The connected pieces of each zone, found by following the divided borders.
#pragma once

#include "shape/geometry/domain/domain.hpp"
#include "shape/meshing/patch/patch.hpp"

namespace perfora {

// In the mesh's node numbers. Faces that are shifted copies list their nodes in the same order.
struct Face {
  Index zone = 0;
  std::vector<Loop> loops;  // the outer one first
  std::vector<Index> inner_nodes;
};

// A border's nodes, both ends included, and the zones beside it.
struct Chain {
  std::vector<Index> nodes;
  Index left = 0;
  Index right = no_metal;
};

std::vector<Face> find_faces(const std::vector<Chain>& chains, std::span<const Point> nodes,
                             std::span<const Index> inner_nodes);

// A face as an empty patch, with node numbers of its own.
class Cutout {
 public:
  Cutout(const Face& face, std::span<const Point> nodes);

  // Adds the new nodes and the cells of the patch once it is meshed, or of a shifted copy of it.
  void paste(const Patch& meshed, std::vector<Point>& nodes, std::vector<Cell>& cells) const;

  Patch patch;

 private:
  std::vector<Index> original_;  // of each of the patch's nodes
  Index zone_;
};

}  // namespace perfora
