#pragma once

#include "plate/study/run.hpp"

namespace perfora {

// The effective constants of an endless pattern.
Run run_cell(const Case& study);

// The ordinary static case that a cell analysis solves first.
Case cell_case(const Case& study, bool along_diagonal = false);

}  // namespace perfora
