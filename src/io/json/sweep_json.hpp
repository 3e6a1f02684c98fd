#pragma once

#include "plate/study/sweep.hpp"

namespace perfora {

// PATH=[V1,V2,...], with or without the brackets. Throws InputError.
Variation parse_variation(std::string_view text);

std::string sweep_summary(std::string_view title, const Sweep& sweep,
                          const std::vector<Warning>& warnings);

}  // namespace perfora
