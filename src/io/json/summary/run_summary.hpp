#pragma once

#include "plate/study/run.hpp"

namespace perfora {

// The text of a run's summary.json.
std::string run_summary(const Case& study, const Run& run);

// The same for a case that was only checked.
std::string check_summary(const Case& study, const Run& run);

}  // namespace perfora
