#include "fuzz.hpp"
#include "shape/geometry/tables/hole_table.hpp"

void perfora::fuzzing::read(const std::string& bytes) {
  read_hole_table(saved_as("holes.csv", bytes));
}
