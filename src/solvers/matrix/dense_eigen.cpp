#include "solvers/matrix/dense_eigen.hpp"

#include "core/error.hpp"
#include "solvers/matrix/serial_blas.hpp"

// The last two arguments are the lengths of the two texts, which Fortran passes unseen.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void dsyevd_(const char* job, const char* triangle, const int* n, double* a, const int* lda,
             double* values, double* work, const int* n_work, int* int_work, const int* n_int_work,
             int* info, std::size_t, std::size_t);
void dsygvd_(const int* form, const char* job, const char* triangle, const int* n, double* a,
             const int* lda, double* b, const int* ldb, double* values, double* work,
             const int* n_work, int* int_work, const int* n_int_work, int* info, std::size_t,
             std::size_t);
}
// NOLINTEND(readability-identifier-naming)

namespace perfora {
namespace {

// Without `b`, the standard problem.
EigenPairs divide_and_conquer(Dense a, double* b) {
  const int n = static_cast<int>(a.rows());
  if (n == 0) return {};
  if (!a.allFinite()) {
    throw NumericalError(
        "the eigen solver's numbers overflowed: the matrices are too ill-conditioned, or too large "
        "in value. In a plate, look for holes that are tiny beside the span.");
  }
  const int form = 1;
  const int n_work = 1 + 70 * n + 2 * n * n;
  const int n_int_work = 3 + 5 * n;
  Eigen::VectorXd values(n);
  Eigen::VectorXd work(n_work);
  Eigen::VectorXi int_work(n_int_work);
  int info = 0;
  constexpr int worth_threads = 600;
  std::optional<SerialBlas> serial;
  if (n < worth_threads) serial.emplace();
  if (b == nullptr) {
    dsyevd_("V", "U", &n, a.data(), &n, values.data(), work.data(), &n_work, int_work.data(),
            &n_int_work, &info, 1, 1);
  } else {
    dsygvd_(&form, "V", "U", &n, a.data(), &n, b, &n, values.data(), work.data(), &n_work,
            int_work.data(), &n_int_work, &info, 1, 1);
  }
  if (info != 0) {
    throw NumericalError("a dense eigenproblem {}",
                         b != nullptr && info > n ? "is not definite" : "did not converge");
  }
  return {std::move(values), std::move(a)};
}

}  // namespace

EigenPairs symmetric_eigen(Dense a) { return divide_and_conquer(std::move(a), nullptr); }

EigenPairs symmetric_eigen(Dense a, Dense b) { return divide_and_conquer(std::move(a), b.data()); }

}  // namespace perfora
