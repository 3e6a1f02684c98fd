#include "solvers/matrix/dense_products.hpp"

#include "solvers/eigenvalues/pencils.hpp"

namespace perfora::testing {

TEST_CASE("the tuned products agree with plain ones, for every width") {
  for (const Index n : {9, 5001}) {
    for (const Index width : {0, 1, 3, 4, 7, 8, 9}) {
      const Dense a = Dense::Random(n, 11);
      const Dense b = Dense::Random(n, width);
      const Dense c = Dense::Random(11, width);
      CHECK(inner_products(a, b).isApprox(a.transpose().lazyProduct(b), 1e-12));
      Dense sum = b;
      add_combination(-2, a, c, sum);
      CHECK(sum.isApprox(b - 2 * a.lazyProduct(c), 1e-12));

      std::vector<MatrixEntry> entries;
      for (Index i = 0; i < n; ++i) {
        for (const Index j : {i, i + 1, i + 5}) {
          if (j < n) entries.push_back({i, j, a(i, j - i)});
        }
      }
      for (const int block : {1, 3}) {
        const BlockMatrix sparse = from_upper_entries(n, block, entries);
        Dense plain(n, width);
        for (Index j = 0; j < width; ++j) {
          multiply(sparse, In(b.col(j).data(), n), Out(plain.col(j).data(), n));
        }
        CHECK(multiply_columns(sparse, b).isApprox(plain, 1e-12));
      }
    }
  }
}

}  // namespace perfora::testing
