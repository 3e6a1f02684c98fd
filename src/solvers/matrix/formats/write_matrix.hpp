// Matrix Market files. Every number reads back to the same bits.
#pragma once

#include "core/files.hpp"
#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

// In the "coordinate real symmetric" form. Zeros inside blocks are written, so the blocks show.
void write_matrix(const Path& path, const BlockMatrix& a);

// In the "array real general" form: `columns` holds vectors of n_rows, one after another.
void write_vectors(const Path& path, In columns, Index n_rows);

}  // namespace perfora
