#pragma once

#include "plate/study/run.hpp"

namespace perfora {

// Solves on finer and finer meshes, until mesh.accuracy is met or cannot be.
Run run_to_accuracy(const Case& study);

}  // namespace perfora
