// All the eigenpairs of M x = θ (K − μM) x by LAPACK, with μ below the spectrum: λ = μ + 1/θ. In
// this form M may be singular or indefinite. Each θ is known only to rounding in the largest, so
// modes far above |μ| are solved for again with a shift farther down.
#include <cmath>

#include "solvers/eigenvalues/catalog.hpp"
#include "solvers/eigenvalues/mode_search.hpp"
#include "solvers/matrix/dense_eigen.hpp"

namespace perfora {
namespace {

Dense upper_triangle(const BlockMatrix& a) {
  Dense full = Dense::Zero(a.n_unknowns(), a.n_unknowns());
  for_each_upper_entry(a, [&](Index i, Index j, double value) { full(i, j) = value; });
  return full;
}

// The vectors above the window's start, in the order of their eigenvalues.
Dense vectors_in_order(const ModeSearch& search, double shift) {
  Dense m = upper_triangle(search.pencil.m);
  Dense shifted = upper_triangle(search.pencil.k) - shift * m;
  m *= -1;  // so that the largest θ comes first
  const EigenPairs pairs = symmetric_eigen(std::move(m), std::move(shifted));
  const Index first = search.window.start.n_below;
  return pairs.vectors.middleCols(first, search.window.rank - first);
}

// Locks the modes that `vectors` holds and the search lacks.
void lock_new(ModeSearch& search, Dense vectors) {
  if (search.found.size() > 0) {
    // What remains of a mode that is locked already is short, and is left out.
    const BlockMatrix& metric = search.pencil.metric();
    const Dense before = inner_products(vectors, multiply_columns(metric, vectors));
    const Eigen::VectorXd scale = before.diagonal().cwiseAbs().cwiseSqrt().cwiseInverse();
    vectors *= scale.asDiagonal();
    search.found.deflate(vectors);
    const EigenPairs left =
        symmetric_eigen(inner_products(vectors, multiply_columns(metric, vectors)));
    vectors = combine(vectors, left.vectors.rightCols((left.values.array() > 0.1).count()));
  } else {
    vectors = search.lock_converged(make_trials(search.pencil, std::move(vectors)));
  }
  orthonormalize(search.pencil, search.found, vectors);
  search.lock_converged(rayleigh_ritz(search.pencil, vectors));
}

void solve_densely(ModeSearch& search, const Options& /*options*/) {
  const Pencil& pencil = search.pencil;
  search.require_vectors(4 * std::size_t(pencil.size()) + 6 * std::size_t(search.window.n_wanted));
  constexpr int most_rounds = 6;
  for (int round = 0; round < most_rounds && search.n_missing() > 0; ++round) {
    // For buckling, only shifts between zero and the lowest factor keep K − μM definite.
    const double drop =
        pencil.buckling ? search.window.definite_shift / 2 : pencil.scale() * std::pow(1e5, round);
    const Dense vectors = vectors_in_order(search, search.window.definite_shift - drop);
    ++search.iterations;
    for (Index n_taken = 0; n_taken < vectors.cols() && search.n_missing() > 0;) {
      const Index n_before = search.found.size();
      n_taken = std::min<Index>(vectors.cols(), std::max(n_taken, n_before) + search.n_missing());
      lock_new(search, vectors.leftCols(n_taken));
      if (search.found.size() == n_before) break;
    }
  }
}

}  // namespace

EigensolverEntry dense_entry() {
  return {"dense",
          "LAPACK on the full matrices: the reference, for up to 5,000 unknowns",
          {residual_option()},
          solve_densely};
}

}  // namespace perfora
