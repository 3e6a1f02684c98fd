// What the words in a hole table's title, headings and cells mean.
#pragma once

#include "core/text.hpp"

namespace perfora {

// Of the three that may name the diameter, the earlier is the surer.
enum class ColumnRole { x, y, diameter, loose_diameter, size, radius, unit, label, other };
ColumnRole role_of_heading(std::string_view heading);

// The symbol of a unit of length: "mm" for "millimetres", "X (mm)" or "x_mm".
std::optional<std::string> unit_of_heading(std::string_view heading);
// Likewise, but only for a cell that holds nothing else: "[mm]".
std::optional<std::string> lone_unit(std::string_view cell);
// Likewise, for "All dimensions in inches" or "Units: mm".
std::optional<std::string> unit_of_title(std::string_view title);

// Whether a cell labels a row that sums up the others.
bool is_total_label(std::string_view cell);

// A number with a decimal point or comma.
std::optional<double> number_in_cell(std::string_view cell);

struct TableLength {
  double value = 0;
  std::string digits;
  std::optional<std::string> unit;
};
// "50" or "50 mm"; and for a diameter, a drawing's "Ø50 THRU".
std::optional<TableLength> length_in_cell(std::string_view cell, bool is_diameter);

}  // namespace perfora
