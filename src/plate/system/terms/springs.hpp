#pragma once

#include "plate/system/supports/supports.hpp"

namespace perfora {

// Calls visit(support, cell, stiffness) for each share of each spring.
void for_each_spring(const Plate& plate, Field field, const FieldSupports& supports,
                     const std::function<void(Index, Index, const ElementMatrix&)>& visit);

}  // namespace perfora
