#pragma once

#include "plate/study/run.hpp"

namespace perfora {

// The text of a run's report.html. Whatever the case, it is under 10 MB, and says what it omits.
std::string run_page(const Case& study, const Run& run);

}  // namespace perfora
