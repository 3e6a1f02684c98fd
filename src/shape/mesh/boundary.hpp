// The edge of the metal, as closed loops of a mesh's edges.
#pragma once

#include "shape/mesh/mesh.hpp"

namespace perfora {

// Tangents closer than this are one: those of a drawn shape agree to rounding, and those of a mesh
// file are made to agree wherever it has no corner.
constexpr double least_kink = 1e-3;

// The mesh must outlive it, and its edges must have their sides.
class Boundary {
 public:
  explicit Boundary(const Mesh& mesh);

  // The edges after and before an edge, with the metal on the left; −1 for an inner edge.
  Index next(Index edge) const { return next_[edge]; }
  Index previous(Index edge) const { return previous_[edge]; }

  // Of the joint where an outer edge ends. The turn is positive at a convex corner.
  double turn(Index edge) const;
  bool is_smooth(Index edge) const { return std::abs(turn(edge)) < least_kink; }

 private:
  const Mesh& mesh_;
  std::vector<Index> next_;
  std::vector<Index> previous_;
};

// For a mesh that came without a geometry: adds the names "outline" and "holes" to the edges of the
// metal, and finds the openings, the ligaments and each edge's tangents. The edges must have their
// sides, and cover the boundary.
void describe_boundary(Mesh& mesh);

}  // namespace perfora
