// A small mesh made by hand, for the tests that should not depend on the mesher.
#pragma once

#include <random>

#include "plate/system/plate.hpp"
#include "support/testing.hpp"

namespace perfora::testing {

// The rectangle from (0, 0) to (6, 4) in 6 × 4 cells, with its inner nodes moved at random and some
// cells cut into triangles. Its sides are bottom, right, top and left; "half" is where x < 3.
inline Mesh uneven_mesh() {
  constexpr Index nx = 6;
  constexpr Index ny = 4;
  constexpr Index row = nx + 1;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> shift(-0.2, 0.2);
  Mesh mesh;
  for (Index j = 0; j <= ny; ++j) {
    for (Index i = 0; i <= nx; ++i) {
      const double dx = i % 3 == 0 ? 0 : shift(random);
      const double dy = j % ny == 0 ? 0 : shift(random);
      mesh.nodes.push_back({i + dx, j + dy});
    }
  }
  mesh.parts.zones = {{}, {"half"}};
  for (Index c = 0; c < nx * ny; ++c) {
    const Index first = c / nx * row + c % nx;
    const Index zone = c % nx < 3 ? 1 : 0;
    if (c % 5 == 0) {
      mesh.cells.push_back({{first, first + 1, first + row + 1, -1}, zone});
      mesh.cells.push_back({{first, first + row + 1, first + row, -1}, zone});
    } else {
      mesh.cells.push_back({{first, first + 1, first + row + 1, first + row}, zone});
    }
  }
  const std::array<Index, 4> steps = {1, row, -1, -row};
  const Names sides = {"bottom", "right", "top", "left"};
  Index node = 0;
  for (int k = 0; k < 4; ++k) {
    mesh.parts.labels.push_back({{"outline", sides[k]}});
    for (Index n = 0; n < (k % 2 == 0 ? nx : ny); ++n, node += steps[k]) {
      const Point tangent = direction(k * pi / 2);
      mesh.edges.push_back({node, node + steps[k], k, {tangent, tangent}});
    }
  }
  attach_edges(mesh);
  return mesh;
}

// E = 1000, ν = 0.25, a density of 2, an expansion of 0.01 and a thickness of 0.5.
inline Model plain_model() { return {.material = {1000, 0.25, 2, 0.01}, .thickness = 0.5}; }

inline Place on(const std::string& name) { return {"item", {name}}; }
inline Place at(Point p) { return {"item", {}, p}; }

inline Support fixing(const Place& place, std::initializer_list<Component> components) {
  Support support{"fixed", place};
  for (const Component c : components) support.fix[c] = 0;
  return support;
}

inline Support sprung(const Place& place, Component component, double stiffness) {
  Support support{"sprung", place};
  support.spring[component] = stiffness;
  return support;
}

}  // namespace perfora::testing
