// The readers of a case's larger parts. For this folder's own files only.
#pragma once

#include "io/json/case/node.hpp"
#include "plate/model/case.hpp"

namespace perfora {

// `other_keys` are those that the node may have beside a shape's. A shape that a pattern will
// place needs no center of its own, and gets `default_center`.
Shape read_shape(const Node& node, Names other_keys = {}, std::optional<Point> default_center = {});

void read_geometry(const Node& node, Case& study);
// For a key that is valid, but that this case gives nothing to do.
void warn_unused(const Node& node, std::string_view reason, Case& study);

Layout read_layout(const Node& node);

// A file that the case names, which is added to its files.
Path read_path(const Node& node, Case& study);

Support read_support(const Node& node, std::size_t number);

// "on" or "at".
Place read_place(const Node& node);
AddedMass read_mass(const Node& node);

// "loads", or "load_cases" and "combinations". There is always at least one case.
std::vector<LoadCase> read_load_cases(const Node& root);

}  // namespace perfora
