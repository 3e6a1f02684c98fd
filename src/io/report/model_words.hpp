// The items of a model in words, for the terminal and the report.
#pragma once

#include "plate/model/case.hpp"
#include "shape/mesh/mesh.hpp"

namespace perfora {

std::string describe(const Place& place);
std::string describe(const Support& support, const Case& study, const Mesh& mesh);
std::string describe(const Stiffener& stiffener);
std::string describe(const Load& load, const Case& study);
std::string describe(const Magnitude& magnitude, const std::string& unit);

// ' of "wind"'; nothing for a load case without a name.
std::string of_load_case(const LoadCase& load_case);

std::string temperature_unit(const Case& study);

// Of the number at a path or a key of the case; empty if it has none, or that is not known.
std::string unit_at(std::string_view path, const Case& study);

// A point of the case, with the digits that it takes to build the model again.
std::string as_given(Point p);

}  // namespace perfora
