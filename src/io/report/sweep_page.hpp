// A sweep's finished runs, for the terminal and a browser.
#pragma once

#include "io/report/table.hpp"
#include "plate/study/sweep.hpp"

namespace perfora {

// The varied values and the main results; then why runs failed, if any did.
std::vector<Table> sweep_tables(const Sweep& sweep);

std::string sweep_page(std::string_view title, const Sweep& sweep);

}  // namespace perfora
