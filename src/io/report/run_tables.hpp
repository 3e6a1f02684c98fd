// A run's answer, as tables for people to read.
#pragma once

#include "io/report/table.hpp"
#include "plate/study/run.hpp"

namespace perfora {

std::vector<Table> run_tables(const Case& study, const Run& run);
std::vector<Table> check_tables(const Case& study, const Run& run);

// "12.5 mm"
std::string quantity(double value, const std::string& unit = "");

// "u (mm)"
std::string with_unit(std::string_view name, const std::string& unit);

}  // namespace perfora
