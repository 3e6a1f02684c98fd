#include "fuzz.hpp"
#include "shape/meshing/files/parse_msh.hpp"

void perfora::fuzzing::read(const std::string& bytes) { parse_msh(bytes, 1000); }
