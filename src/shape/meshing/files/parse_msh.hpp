#pragma once

#include "core/types.hpp"
#include "shape/meshing/files/file_contents.hpp"

namespace perfora {

// Reads versions 2, 4.0 and 4.1 of Gmsh's format, as text or binary, and believes no count until
// the data follow. Throws InputError, with the line.
FileContents parse_msh(std::string_view bytes, Index most_nodes);

}  // namespace perfora
