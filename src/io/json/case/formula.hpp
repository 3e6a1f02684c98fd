#pragma once

#include <functional>
#include <string>

#include "core/point.hpp"

namespace perfora {

// Arithmetic in x and y. Throws InputError on bad syntax. The function throws it too, naming
// `key`, where it has no finite value.
std::function<double(Point)> parse_formula(const std::string& text, const std::string& key);

}  // namespace perfora
