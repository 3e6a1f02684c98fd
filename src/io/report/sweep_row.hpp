#pragma once

#include "plate/study/run.hpp"
#include "plate/study/sweep.hpp"

namespace perfora {

// A run's main results, named after the keys of summary.json.
SweepRow sweep_row(const Case& study, const Run& run);

}  // namespace perfora
