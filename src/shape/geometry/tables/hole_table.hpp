// Hole positions from a CSV file, as spreadsheets save it.
#pragma once

#include <optional>
#include <vector>

#include "core/files.hpp"
#include "core/point.hpp"
#include "core/types.hpp"

namespace perfora {

struct HoleRow {
  Point center;
  std::optional<double> diameter;
};

struct HoleTable {
  std::vector<HoleRow> rows;
  std::vector<Warning> warnings;  // of columns that are not used, and of missing diameters
};

// Throws InputError, naming the line, on any row that is not plainly a hole, and on a title, a
// heading or a cell with a unit other than `length_unit`, if that is given.
HoleTable read_hole_table(const Path& path, std::string_view length_unit = "");

}  // namespace perfora
