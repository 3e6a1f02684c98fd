// Hole positions from a CSV file, as spreadsheets save it.
#pragma once

#include <optional>
#include <vector>

#include "core/files.hpp"
#include "core/point.hpp"

namespace perfora {

struct HoleRow {
  Point center;
  std::optional<double> diameter;
};

// Throws InputError, naming the line, on any row that is not plainly a hole.
std::vector<HoleRow> read_hole_table(const Path& path);

}  // namespace perfora
