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

struct HoleTable {
  std::vector<HoleRow> rows;
  std::optional<std::string> unused_column;  // the heading of one that could be the diameter
};

// Throws InputError, naming the line, on any row that is not plainly a hole, and on a header that
// names a unit other than `length_unit`, if that is given.
HoleTable read_hole_table(const Path& path, std::string_view length_unit = "");

}  // namespace perfora
