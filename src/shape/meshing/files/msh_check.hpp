// Gmsh's reader trusts every count in a file: a wrong one corrupts its memory, takes gigabytes, or
// drops elements without a word. So the counts are checked before Gmsh sees them.
#pragma once

#include "core/text.hpp"
#include "core/types.hpp"

namespace perfora {

struct CheckedMsh {
  std::string bytes;  // only the sections that were checked
  double version = 0;
  Names group_names;
};

// For versions 2, 4.0 and 4.1, as text or binary. Throws InputError, with the line.
CheckedMsh check_msh(std::string_view bytes, Index most_nodes);

}  // namespace perfora
