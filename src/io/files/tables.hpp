// The CSV files of a static run. With named load cases each row starts with its load case.
#pragma once

#include "core/files.hpp"
#include "plate/analysis/results.hpp"
#include "shape/geometry/parts.hpp"

namespace perfora {

void write_holes(const Path& path, const Parts& parts, const std::vector<StaticResult>& load_cases);
void write_ligaments(const Path& path, const Parts& parts,
                     const std::vector<StaticResult>& load_cases);

}  // namespace perfora
