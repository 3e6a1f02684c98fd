#include "solvers/matrix/formats/write_matrix.hpp"

namespace perfora {

void write_matrix(const Path& path, const BlockMatrix& a) {
  Offset n_entries = 0;
  for_each_upper_entry(a, [&](Index, Index, double) { ++n_entries; });
  TextWriter file(path);
  file.print("%%MatrixMarket matrix coordinate real symmetric\n{0} {0} {1}\n", a.n_unknowns(),
             n_entries);
  // The format stores the lower triangle.
  for_each_upper_entry(a, [&](Index row, Index col, double value) {
    file.print("{} {} {}\n", col + 1, row + 1, value);
  });
  file.close();
}

void write_vectors(const Path& path, In columns, Index n_rows) {
  TextWriter file(path);
  file.print("%%MatrixMarket matrix array real general\n{} {}\n", n_rows, columns.size() / n_rows);
  for (const double value : columns) file.print("{}\n", value);
  file.close();
}

}  // namespace perfora
