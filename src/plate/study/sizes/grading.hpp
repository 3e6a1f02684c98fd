// The grading of the mesh toward joints of edges, supports and sections.
#pragma once

#include "plate/model/case.hpp"
#include "plate/system/supports/corners.hpp"
#include "shape/meshing/size_field.hpp"

namespace perfora {

// So few that each can afford a finer mesh.
inline bool has_few_holes(const Parts& parts) { return parts.openings.size() <= 30; }

// Adds to the rules' fine points and fine joints.
void grade_joints(MeshRules& rules, const Case& study, const Domain& domain,
                  const EdgeFixities& fixities);

}  // namespace perfora
