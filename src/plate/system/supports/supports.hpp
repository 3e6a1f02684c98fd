// What the supports of a model hold, in one field.
#pragma once

#include "plate/system/plate.hpp"

namespace perfora {

// direction · (a node's three unknowns) = value. The direction is a unit vector, and mixes only
// the two unknowns that form a vector in the plane: (u, v), or (rx, ry).
struct Hold {
  Index node = 0;
  Triple direction{};
  double value = 0;
  Index support = -1;  // none for a hold that only pins a free motion
  int component = -1;  // whose settlement moves it; none for a slope or a symmetry plane
};

inline void turn_pair(double& x, double& y, Point turn) {
  const Point result = turned({x, y}, turn);
  x = result.x;
  y = result.y;
}

inline bool is_straight(const Edge& edge) {
  return std::abs(cross(edge.tangent[0], edge.tangent[1])) < least_kink;
}

// The direction of a component at a place where an edge has the given tangent.
inline Triple direction_of(int component, Point tangent = {}) {
  if (component == rt) return triple_of(bending, tangent);
  if (needs_edge(component))
    return triple_of(membrane, component == un ? -left_of(tangent) : tangent);
  Triple direction{};
  direction[component % 3] = 1;
  return direction;
}

// Whether what the component holds turns with an edge. With w goes the slope along the edge.
constexpr bool follows_edge(int component) { return component == w || needs_edge(component); }

// One node of a support that only pushes. Its gap is sense · (direction · unknowns − value).
struct Contact {
  Hold hold;
  double sense = 1;
  double extent = 1;     // the node's share of the support's length or area
  double stiffness = 0;  // 0 for a rigid one
  bool touches = true;
};

// For each of a field's contacts, whether it touches. An empty list stands for all of them.
using Touching = PerField<std::vector<bool>>;

enum class EdgeState { free, mirror, supported };

struct FieldSupports {
  std::vector<Hold> holds;
  std::vector<EdgeState> edges;
  // For springs that follow an edge: the turn from its chord to its direction at each end.
  std::map<std::pair<Index, int>, std::array<Point, 2>> spring_turns;  // by edge and component
  std::vector<Hold> at_points;    // those holds and springs that act on a single node
  std::vector<Contact> contacts;  // the rigid ones that touch are among the holds too
};

FieldSupports supports_of(const Plate& plate, Field field, const Touching& touching = {});

}  // namespace perfora
