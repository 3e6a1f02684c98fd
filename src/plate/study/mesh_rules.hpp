// The element sizes of a case. docs/theory.md gives the errors that they were chosen by.
#pragma once

#include "plate/model/case.hpp"
#include "shape/meshing/size_field.hpp"

namespace perfora {

// The finer rule of the fields that are solved, or the user's own sizes.
MeshRules mesh_rules(const Case& study, const Domain& domain);

// Every size divided by `factor`.
MeshRules refined(MeshRules rules, double factor);

}  // namespace perfora
