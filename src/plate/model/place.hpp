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

// Named parts, or one point.
struct Place {
  std::string key;
  Names on;
  std::optional<Point> at;
};

// A node's unknowns, field by field; then the displacements across and along an edge.
enum Component : int { u, v, rz, w, rx, ry, un, ut };
constexpr std::array<std::string_view, 8> component_names = {"u",  "v",  "rz", "w",
                                                             "rx", "ry", "un", "ut"};
using ByComponent = std::array<std::optional<double>, 8>;

constexpr Field field_of(int component) {
  return component >= w && component <= ry ? bending : membrane;
}

}  // namespace perfora
