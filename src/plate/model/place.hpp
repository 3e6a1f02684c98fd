// What supports, loads and masses have in common: where they act, and on which unknowns.
#pragma once

#include <array>
#include <optional>

#include "core/point.hpp"
#include "core/text.hpp"

namespace perfora {

// The two problems that a flat plate falls into. They index arrays.
enum Field : int { membrane, bending };
inline constexpr std::array both_fields = {membrane, bending};
constexpr std::array<std::string_view, 2> field_names = {"membrane", "bending"};

template <class T>
using PerField = std::array<T, 2>;

// A choice among the fields.
using Fields = PerField<bool>;
constexpr Fields only(Field field) { return {field == membrane, field == bending}; }

// Named parts, one point, or the metal in a disc round that point.
struct Place {
  std::string key;
  Names on;
  std::optional<Point> at;
  std::optional<double> diameter;
};

// A node's unknowns, field by field; then the displacements across and along an edge, and the
// rotation about it.
enum Component : int { u, v, rz, w, rx, ry, un, ut, rt };
constexpr std::array<std::string_view, 9> component_names = {"u",  "v",  "rz", "w", "rx",
                                                             "ry", "un", "ut", "rt"};
using ByComponent = std::array<std::optional<double>, component_names.size()>;

constexpr Field field_of(int component) {
  return component == w || component == rx || component == ry || component == rt ? bending
                                                                                 : membrane;
}
constexpr bool is_rotation(int component) {
  return component == rz || component == rx || component == ry || component == rt;
}
constexpr bool needs_edge(int component) { return component >= un; }

}  // namespace perfora
