// The items of a model in words, for the terminal and the report.
#pragma once

#include "plate/model/case.hpp"

namespace perfora {

std::string describe(const Place& place);
std::string describe(const Support& support);
std::string describe(const Stiffener& stiffener);
std::string describe(const Load& load, const UnitNames& unit);

}  // namespace perfora
