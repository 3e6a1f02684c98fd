// A linear system from the files and flags of a command.
#pragma once

#include "cli/command.hpp"
#include "solvers/matrix/formats/read_matrix.hpp"
#include "solvers/matrix/solver.hpp"

namespace perfora {

struct MatrixSystem {
  BlockMatrix k;
  std::vector<double> b;  // the right-hand sides, one after another
  Hints hints;

  Index n_rhs() const { return static_cast<Index>(b.size() / k.n_unknowns()); }
};

// A command's own flags, then --rhs, --block-size, --grid, --max-nodes and the common ones.
std::vector<Flag> with_system_flags(std::vector<Flag> own);

// From --block-size, --max-nodes and --max-memory.
ReadSettings read_settings(const Arguments& arguments);

// The matrix file, and that of --rhs if there is one.
std::vector<Path> system_files(const Path& matrix, const Arguments& arguments);

// Without --rhs, b = K·1.
MatrixSystem read_system(const Path& matrix, const Arguments& arguments);

}  // namespace perfora
