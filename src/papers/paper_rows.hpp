#pragma once

#include "papers/reproduction.hpp"

namespace perfora {

// The text of reproduce.json: a list with a row for each value, and one for each conclusion.
std::string paper_rows_json(const std::vector<Reproduction>& papers);

}  // namespace perfora
