#include "fuzz.hpp"
#include "shape/meshing/files/msh_check.hpp"

void perfora::fuzzing::read(const std::string& bytes) { check_msh(bytes, 1000); }
