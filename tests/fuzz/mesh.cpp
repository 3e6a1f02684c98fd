#include "fuzz.hpp"
#include "meshing/read_mesh.hpp"

void perfora::fuzzing::read(const std::string& bytes) { read_mesh(saved_as("mesh.msh", bytes)); }
