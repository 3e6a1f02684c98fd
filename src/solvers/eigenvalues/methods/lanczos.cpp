// Block Lanczos on T = (K − μM)⁻¹ M, whose largest eigenvalues θ = 1/(λ − μ) belong to the modes
// just above the shift. The basis V is kept fully orthonormal, and
//
//   T V = V H + Q B,
//
// with H symmetric, Q the next block and B its coupling. An eigenpair (θ, s) of H gives the vector
// V s + Q B s/θ, which is T V s/θ at no cost, with a relative residual of about ‖B s‖/θ. A full
// basis is cut back to its best vectors (Wu and Simon's thick restart). A run can miss copies of a
// repeated eigenvalue; the Sturm check then starts another, orthogonal to the modes found.
#include <algorithm>

#include "solvers/eigenvalues/catalog.hpp"
#include "solvers/eigenvalues/mode_search.hpp"
#include "solvers/matrix/dense_eigen.hpp"

namespace perfora {
namespace {

// Keeping the basis orthogonal costs the square of its size; past this a new shift is cheaper.
constexpr Index most_modes_a_run = 120;
constexpr int most_restarts = 4;  // a run that is this slow needs a closer shift

// The basis holds two vectors a mode and so many blocks more, which a few modes need to converge.
constexpr Index spare_blocks = 18;

// The small eigenproblem costs the cube of the basis, so it skips a step for every so many vectors.
constexpr Index vectors_a_skipped_step = 128;
constexpr int fewest_steps = 3;  // before these, a wanted mode may not show at all

// The estimate of a residual ignores rounding, so it must beat the tolerance by this share.
constexpr double safe_share = 0.3;

// Values this close count as copies of one, since no Sturm count could be put between them.
constexpr double twin_gap = 2e-4;

// Rounding in the largest θ spoils those far smaller. They wait until it has been locked.
constexpr double trusted_ratio = 1e-5;

class LanczosRun {
 public:
  LanczosRun(ModeSearch& search, Index n_wanted, Index block)
      : search_(search),
        n_wanted_(n_wanted),
        capacity_(std::min(2 * n_wanted + spare_blocks * block, search.room())) {
    // Beside the basis: the trial vectors with their products, and the blocks of one step.
    search.require_vectors(capacity_ + 4 * n_wanted + 9 * block);
    basis_.resize(search.pencil.size(), capacity_);
    h_ = Dense::Zero(capacity_, capacity_);
    // A start in the range of T has no part in the directions without mass.
    next_ = search.pencil.random_vectors(std::min(block, capacity_));
    search.found.deflate(next_);
    search.found.deflate(next_);
    next_ = search.factor.solve(multiply_columns(search.pencil.m, next_));
    orthonormalize(search.pencil, search.found, next_);
    coupling_.resize(next_.cols(), 0);
  }

  // Returns whether the run converged, rather than gave up.
  bool iterate() {
    for (int step = 1, n_restarts = 0; next_.cols() > 0; ++step) {
      extend();
      const bool full = size_ + next_.cols() > capacity_;
      const bool ended = next_.cols() == 0 || search_.pencil.overgrown(next_);
      if (!full && !ended && step % (1 + size_ / vectors_a_skipped_step) != 0) continue;
      find_ritz_pairs();
      if ((step >= fewest_steps || ended) && settled()) return true;
      if (ended || (full && (++n_restarts > most_restarts || capacity_ == search_.room()))) break;
      if (full) restart();
    }
    return false;
  }

  Dense converged_vectors() const {
    std::vector<Index> chosen;
    for (Index j = 0; j < n_trusted(); ++j) {
      if (converged(j)) chosen.push_back(j);
    }
    const Dense s = ritz_.vectors(Eigen::indexing::all, chosen);
    const Eigen::VectorXd inverse_theta = ritz_.values(chosen).cwiseInverse();
    Dense x = combine(basis_.leftCols(size_), s);
    add_combination(1, next_, combine(coupling_, s) * inverse_theta.asDiagonal(), x);
    return x;
  }

 private:
  // Moves Q into the basis, and makes the next Q from T Q.
  void extend() {
    const Pencil& pencil = search_.pencil;
    const Index width = static_cast<Index>(next_.cols());
    const Index first = size_;
    size_ += width;
    basis_.middleCols(first, width) = next_;
    const Dense load = multiply_columns(pencil.m, next_);
    Dense w = search_.factor.solve(load);
    ++search_.iterations;

    // The recurrence takes out the large parts, so one pass over the whole basis is enough.
    h_.block(0, first, first, width) = coupling_.transpose();
    auto diagonal = h_.block(first, first, width, width);
    diagonal = pencil.buckling ? inner_products(multiply_columns(pencil.k, next_), w)
                               : inner_products(load, w);
    const Index n_coupled = size_ - first_coupled_;
    add_combination(-1, basis_.middleCols(first_coupled_, n_coupled),
                    h_.block(first_coupled_, first, n_coupled, width), w);
    const Coefficients rest = orthonormalize(pencil, search_.found, basis_.leftCols(size_), w);
    diagonal += rest.along.bottomRows(width);

    // Once the basis spans all there is, what is left over is rounding.
    const Eigen::Index n_new = std::min<Eigen::Index>(w.cols(), search_.room() - size_);
    coupling_ = Dense::Zero(n_new, size_);
    coupling_.rightCols(width) = rest.across.bottomRows(n_new);
    next_ = w.rightCols(n_new);
    first_coupled_ = first;
  }

  void find_ritz_pairs() {
    ritz_ = symmetric_eigen(-h_.topLeftCorner(size_, size_));
    ritz_.values *= -1;  // the largest θ first
    errors_ = combine(coupling_, ritz_.vectors).colwise().norm();
  }

  Index n_trusted() const {
    if (ritz_.values.size() == 0) return 0;
    const double least = trusted_ratio * ritz_.values.cwiseAbs().maxCoeff();
    return static_cast<Index>((ritz_.values.array() > least).count());
  }

  bool converged(Index j) const {
    return errors_[j] < safe_share * search_.tolerance * ritz_.values[j];
  }

  // Whether all that this run can deliver has converged, with any twin of the last of them.
  bool settled() const {
    const Index n_usable = n_trusted();
    for (Index j = 0; j < n_usable; ++j) {
      if (j >= n_wanted_ && ritz_.values[j] < (1 - twin_gap) * ritz_.values[n_wanted_ - 1]) break;
      if (!converged(j)) return false;
    }
    return n_usable > 0;
  }

  void restart() {
    const Index n_kept = std::min<Index>(n_wanted_ + (size_ - n_wanted_) / 3, size_);
    const Dense s = ritz_.vectors.leftCols(n_kept);
    constexpr Eigen::Index strip = 4096;  // in strips of rows, to need no second basis
    for (Eigen::Index row = 0; row < basis_.rows(); row += strip) {
      auto rows = basis_.middleRows(row, std::min(strip, basis_.rows() - row));
      rows.leftCols(n_kept) = combine(rows.leftCols(size_), s);
    }
    h_.setZero();
    h_.diagonal().head(n_kept) = ritz_.values.head(n_kept);
    coupling_ = combine(coupling_, s);
    size_ = n_kept;
    first_coupled_ = 0;
  }

  ModeSearch& search_;
  Index n_wanted_;
  Index capacity_;
  Index size_ = 0;
  Index first_coupled_ = 0;  // B is zero in the columns before this
  Dense basis_;
  Dense h_;  // its upper triangle
  Dense next_;
  Dense coupling_;
  EigenPairs ritz_;
  Eigen::VectorXd errors_;
};

// Rounding can leave a vector worse than its estimate; inverse iteration mends that.
void lock_with_repair(ModeSearch& search, Dense vectors) {
  const Pencil& pencil = search.pencil;
  Dense rejected = search.lock_converged(make_trials(pencil, std::move(vectors)));
  for (int attempt = 0; attempt < 2 && rejected.cols() > 0; ++attempt) {
    search.found.deflate(rejected);
    Dense w = search.factor.solve(multiply_columns(pencil.m, rejected));
    ++search.iterations;
    orthonormalize(pencil, search.found, w);
    rejected = search.lock_converged(rayleigh_ritz(pencil, w));
  }
}

void solve_by_lanczos(ModeSearch& search, const Options& options) {
  const Index block = options.count("block").value_or(search.window.n_wanted > 40 ? 8 : 4);
  double shift = search.window.start.shift;
  while (const Index n_missing = search.n_missing()) {
    if (search.room() <= 0) return;
    search.factor.factor(shift);
    const Index n_before = search.found.size();
    bool converged = false;
    Dense vectors;
    {
      LanczosRun run(search, std::min(n_missing, most_modes_a_run), block);
      converged = run.iterate();
      vectors = run.converged_vectors();
    }
    lock_with_repair(search, std::move(vectors));
    const bool stalled = !converged || search.found.size() == n_before;
    if (stalled && search.n_missing() > 0) shift = search.closer_shift();
  }
}

}  // namespace

EigensolverEntry lanczos_entry() {
  return {"lanczos",
          "block Lanczos with shift and invert, restarted: the fastest",
          {{"block", OptionSpec::Kind::count, "auto", "vectors a step (4, or 8 for over 40 modes)",
            0, 65},
           residual_option()},
          solve_by_lanczos};
}

}  // namespace perfora
