// A case: JSON, units, formulas, shapes and solver specs. Each form feed starts a --set.
#include "fuzz.hpp"
#include "io/json/case/read_case.hpp"

void perfora::fuzzing::read(const std::string& bytes) {
  static const Path path = saved_as("holes.csv", "x,y\n1,2\n").replace_filename("case.json");
  const std::vector<std::string_view> parts = split(bytes, '\f');
  parse_case(std::string(parts[0]), path, {parts.begin() + 1, parts.end()});
}
