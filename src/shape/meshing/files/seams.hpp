#pragma once

#include "shape/mesh/mesh.hpp"

namespace perfora {

// A warning if two parts of a mesh touch or overlap without sharing their nodes. It is no error,
// since a slit may be meant. The edges must have their sides and tangents.
std::optional<Warning> find_seam(const Mesh& mesh);

}  // namespace perfora
