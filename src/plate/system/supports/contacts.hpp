// Supports that only push, node by node.
#pragma once

#include "plate/system/supports/supports.hpp"

namespace perfora {

// In the order of their nodes. A node that `holds` keep from moving that way has none.
std::vector<Contact> contacts_of(const Plate& plate, Field field, const std::vector<Hold>& holds);

}  // namespace perfora
