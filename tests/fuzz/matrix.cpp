// Matrix Market and Harwell-Boeing, as a matrix and as right-hand sides.
#include "fuzz.hpp"
#include "solvers/matrix/formats/read_matrix.hpp"

void perfora::fuzzing::read(const std::string& bytes) {
  const Path path = saved_as("matrix", bytes);
  const ReadSettings settings{.positive_diagonal = bytes.size() % 2 == 0,
                              .memory_limit = std::size_t{16} << 20U};
  read_vectors(path, read_matrix(path, settings).n_unknowns(), settings);
}
