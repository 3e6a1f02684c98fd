// Matrix Market, Harwell-Boeing and Rutherford-Boeing files, gzipped or not, told apart by content.
// A faulty file is an InputError that gives the line.
#pragma once

#include <limits>
#include <optional>

#include "core/files.hpp"
#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

struct ReadSettings {
  std::optional<int> block;        // 1 or 3; detected where empty
  bool positive_diagonal = false;  // refuse any other matrix as singular or indefinite
  Index most_rows = 15'000'000;
  std::size_t memory_limit = std::numeric_limits<std::size_t>::max();
};

// Repeated entries add up. Throws NumericalError, with the row, if the matrix is not symmetric.
BlockMatrix read_matrix(const Path& path, const ReadSettings& settings = {});

// The file's columns, which must have n_rows, one after another. Of a Harwell-Boeing file that has
// right-hand sides, those.
std::vector<double> read_vectors(const Path& path, Index n_rows, const ReadSettings& settings = {});

}  // namespace perfora
