#include "spectra_peer.hpp"

#include <Spectra/SymGEigsShiftSolver.h>

#include "direct/catalog.hpp"

namespace perfora {
namespace {

// y = A x, in the shape that Spectra asks for.
struct Operator {
  using Scalar = double;
  std::size_t n;
  std::function<void(In, Out)> apply;

  Eigen::Index rows() const { return static_cast<Eigen::Index>(n); }
  void set_shift(double /*always_zero*/) {}
  void perform_op(const double* x, double* y) const { apply({x, n}, {y, n}); }
};

}  // namespace

EigenSolution solve_with_spectra(const BlockMatrix& k, const BlockMatrix& m, Index n_modes) {
  const std::size_t n = k.n_unknowns();
  const Hints hints;
  const auto factor = factorize({"cholmod"}, k, hints);
  Operator inverse{n, [&](In x, Out y) { std::ignore = factor->solve(x, y, 1); }};
  Operator mass{n, [&](In x, Out y) { multiply(m, x, y); }};
  // The basis that Spectra's manual advises, and the tolerance of our own solvers.
  Spectra::SymGEigsShiftSolver<Operator, Operator, Spectra::GEigsMode::ShiftInvert> solver(
      inverse, mass, n_modes, std::min(2 * n_modes + 1, k.n_unknowns()), 0.0);
  solver.init();
  solver.compute(Spectra::SortRule::LargestMagn, 1000, 1e-8, Spectra::SortRule::SmallestAlge);
  const Eigen::VectorXd values = solver.eigenvalues();
  const Eigen::MatrixXd vectors = solver.eigenvectors();
  return {.values = {values.begin(), values.end()},
          .vectors = {vectors.data(), vectors.data() + vectors.size()},
          .record = {.n_unknowns = k.n_unknowns(),
                     .iterations = static_cast<Index>(solver.num_operations())}};
}

}  // namespace perfora
