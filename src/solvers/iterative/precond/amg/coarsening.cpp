// Energy-minimising interpolation (Mandel, Brezina and Vaněk; Olson, Schroder and Tuminaro). P
// starts as the motions cut up by aggregate. A few CG steps then lower trace(Pᵀ A P) within a fixed
// pattern, in directions X with X R = 0, where R holds the coarse motions: so P R stays the
// motions.
#include "solvers/iterative/precond/amg/coarsening.hpp"

#include <algorithm>
#include <numeric>

namespace perfora {
namespace {

constexpr int n_energy_steps = 4;
constexpr Index worth_threads = 1000;

// Q R by Gram and Schmidt, twice over; Q takes the place of `columns`. A column that adds nothing
// to those before it becomes zero, and so does its row of R.
template <int M, class Columns>
Tile<M, M> orthonormalize(Columns& columns) {
  Tile<M, M> r = Tile<M, M>::Zero();
  for (int c = 0; c < M; ++c) {
    const double before = columns.col(c).norm();
    for (int step = 0; step < 2 * c; ++step) {
      const double along = columns.col(step % c).dot(columns.col(c));
      columns.col(c) -= along * columns.col(step % c);
      r(step % c, c) += along;
    }
    const double left = columns.col(c).norm();
    r(c, c) = left > 1e-11 * before ? left : 0;
    columns.col(c) *= r(c, c) > 0 ? 1 / left : 0;
  }
  return r;
}

template <int B, int M>
class Coarsener {
 public:
  Coarsener(const BlockMatrix& a, const std::vector<Block<B>>& scaling)
      : a_(a), scaling_(scaling), couplings_(a) {}

  Coarsening<B, M> run(Motions<B, M> motions, In xy) {
    // Only a scalar's couplings tell weak from strong.
    Aggregates aggregates = aggregate(couplings_, strengths(), xy, B == 1 ? 0.25 : 0);
    next_.sources = std::move(aggregates.sources);
    next_.xy = std::move(aggregates.xy);
    users_ = reversed(next_.sources, aggregates.count);
    cut_up(motions);
    motions = Motions<B, M>();
    minimize_energy();
    find_coarse_pattern();
    next_.matrix.value.resize(next_.matrix.column.size() * M * M);
#pragma omp parallel for schedule(dynamic, 64) if (a_.n_nodes() > worth_threads)
    for (Index row = 0; row < users_.n_nodes(); ++row) sum_coarse_row(row);
    next_.workspace_bytes = couplings_.bytes() + 2 * sizeof(Tile<B, M>) * next_.weights.size();
    return std::move(next_);
  }

 private:
  using Weights = std::vector<Tile<B, M>>;

  // Calls visit(j, A_ij) along the whole row i.
  template <class Visit>
  void for_row(Index i, Visit visit) const {
    visit(i, block_of<B>(a_, a_.row_start[i]));
    for (Offset k = couplings_.graph.start[i]; k < couplings_.graph.start[i + 1]; ++k) {
      const Index j = couplings_.graph.neighbour[k];
      const Block<B> block = block_of<B>(a_, couplings_.block[k]);
      visit(j, j > i ? block : Block<B>(block.transpose()));
    }
  }

  // Where P's block (i, source) is, or the end of the row if it has none.
  Offset find(Index i, Index source) const {
    Offset k = next_.sources.start[i];
    while (k < next_.sources.start[i + 1] && next_.sources.neighbour[k] != source) ++k;
    return k;
  }

  std::vector<float> strengths() const {
    std::vector<float> strength(a_.n_blocks());
#pragma omp parallel for if (a_.n_nodes() > worth_threads)
    for (Index i = 0; i < a_.n_nodes(); ++i) {
      for (Offset k = a_.row_start[i]; k < a_.row_start[i + 1]; ++k) {
        const Block<B> left = scaling_[i] * block_of<B>(a_, k);
        strength[k] = static_cast<float>((left * scaling_[a_.column[k]].transpose()).norm());
      }
    }
    return strength;
  }

  // Each aggregate's rows of the motions are Q R, in the variables that have a unit diagonal.
  void cut_up(const Motions<B, M>& motions) {
    next_.weights.assign(next_.sources.neighbour.size(), Tile<B, M>::Zero());
    next_.motions.resize(users_.n_nodes());
    std::vector<Index> members;
    Eigen::Matrix<double, Eigen::Dynamic, M> q;
    for (Index own = 0; own < users_.n_nodes(); ++own) {
      members.clear();
      std::ranges::copy_if(users_.neighbours(own), std::back_inserter(members),
                           [&](Index i) { return next_.sources.neighbours(i).front() == own; });
      q.resize(B * count_of(members), M);
      for (Index k = 0; k < count_of(members); ++k) {
        const Index i = members[k];
        q.template middleRows<B>(B * k) =
            scaling_[i] * (block_of<B>(a_, a_.row_start[i]) * motions[i]);
      }
      next_.motions[own] = orthonormalize<M>(q);
      for (Index k = 0; k < count_of(members); ++k) {
        next_.weights[next_.sources.start[members[k]]] =
            scaling_[members[k]].transpose() * q.template middleRows<B>(B * k);
      }
    }
  }

  // Row i of A X, within the pattern of P.
  void multiply_row(Index i, const Weights& x, Weights& product) const {
    const Graph& sources = next_.sources;
    std::fill(product.begin() + sources.start[i], product.begin() + sources.start[i + 1],
              Tile<B, M>::Zero());
    for_row(i, [&](Index j, const Block<B>& block) {
      for (Offset k = sources.start[j]; k < sources.start[j + 1]; ++k) {
        const Offset at = find(i, sources.neighbour[k]);
        if (at < sources.start[i + 1]) product[at].noalias() += block * x[k];
      }
    });
  }

  // Makes row i of the gradient a direction that keeps the motions, and scales it by A_ii⁻¹.
  // Returns its squared length.
  double constrain_row(Index i, Weights& gradient) const {
    const std::span<const Index> sources = next_.sources.neighbours(i);
    Tile<B, M>* const row = gradient.data() + next_.sources.start[i];
    Eigen::Matrix<double, Eigen::Dynamic, M, 0, most_sources * M, M> basis(M * sources.size(), M);
    const auto part = [&](Index k) { return basis.template middleRows<M>(M * k); };
    for (Index k = 0; k < count_of(sources); ++k) part(k) = next_.motions[sources[k]];
    orthonormalize<M>(basis);
    Tile<B, M> along = Tile<B, M>::Zero();
    for (Index k = 0; k < count_of(sources); ++k) along.noalias() += row[k] * part(k);
    double squared = 0;
    for (Index k = 0; k < count_of(sources); ++k) {
      Tile<B, M> scaled = Tile<B, M>::Zero();  // a lone source leaves no freedom
      if (sources.size() > 1) scaled = scaling_[i] * (row[k] - along * part(k).transpose());
      squared += scaled.squaredNorm();
      row[k] = scaling_[i].transpose() * scaled;
    }
    return squared;
  }

  // In the same order on any number of threads.
  template <class Term>
  double sum_over_rows(Term term) const {
    std::vector<double> terms(a_.n_nodes());
#pragma omp parallel for if (a_.n_nodes() > worth_threads)
    for (Index i = 0; i < a_.n_nodes(); ++i) terms[i] = term(i);
    return std::accumulate(terms.begin(), terms.end(), 0.0);
  }

  // Each gradient is computed afresh, which saves an array of P's size.
  void minimize_energy() {
    Weights& p = next_.weights;
    Weights direction(p.size(), Tile<B, M>::Zero());
    Weights work(p.size());
    double squared = 1;
    for (int step = 0; step < n_energy_steps; ++step) {
      const double previous = std::exchange(squared, sum_over_rows([&](Index i) {
                                              multiply_row(i, p, work);
                                              return constrain_row(i, work);
                                            }));
      if (!(squared > 1e-20 * a_.n_nodes())) return;
      for (std::size_t k = 0; k < p.size(); ++k) {
        direction[k] = squared / previous * direction[k] - work[k];
      }
      const double curvature = sum_over_rows([&](Index i) {
        multiply_row(i, direction, work);
        double sum = 0;
        for (Offset k = next_.sources.start[i]; k < next_.sources.start[i + 1]; ++k) {
          sum += work[k].cwiseProduct(direction[k]).sum();
        }
        return sum;
      });
      if (!(curvature > 0)) return;
      for (std::size_t k = 0; k < p.size(); ++k) p[k] += squared / curvature * direction[k];
    }
  }

  void find_coarse_pattern() {
    BlockMatrix& coarse = next_.matrix;
    coarse.block = M;
    std::vector<Index> last_seen_in(users_.n_nodes(), -1);
    for (Index row = 0; row < users_.n_nodes(); ++row) {
      const auto add_sources = [&](Index j) {
        for (const Index source : next_.sources.neighbours(j)) {
          if (source >= row && std::exchange(last_seen_in[source], row) != row) {
            coarse.column.push_back(source);
          }
        }
      };
      for (const Index i : users_.neighbours(row)) {
        add_sources(i);
        for (const Index j : couplings_.graph.neighbours(i)) add_sources(j);
      }
      std::sort(coarse.column.begin() + coarse.row_start.back(), coarse.column.end());
      coarse.row_start.push_back(std::ssize(coarse.column));
    }
  }

  void sum_coarse_row(Index row) {
    BlockMatrix& coarse = next_.matrix;
    const Graph& sources = next_.sources;
    for (const Index i : users_.neighbours(row)) {
      const Tile<B, M>& own = next_.weights[find(i, row)];
      for_row(i, [&](Index j, const Block<B>& block) {
        const Tile<M, B> left = own.transpose() * block;
        for (Offset k = sources.start[j]; k < sources.start[j + 1]; ++k) {
          if (sources.neighbour[k] < row) continue;
          Eigen::Map<Block<M>>(coarse.block_at(coarse.find(row, sources.neighbour[k]))).noalias() +=
              left * next_.weights[k];
        }
      });
    }
    Eigen::Map<Block<M>> diagonal(coarse.block_at(coarse.row_start[row]));
    diagonal = Block<M>(diagonal + diagonal.transpose()) / 2;
    for (int c = 0; c < M; ++c) {
      if (next_.motions[row](c, c) == 0) diagonal(c, c) = 1;  // an unknown that moves nothing
    }
  }

  const BlockMatrix& a_;
  const std::vector<Block<B>>& scaling_;
  Couplings couplings_;
  Graph users_;  // the nodes that take values from each aggregate
  Coarsening<B, M> next_;
};

}  // namespace

template <int B, int M>
Coarsening<B, M> coarsen(const BlockMatrix& a, const std::vector<Block<B>>& scaling,
                         Motions<B, M> motions, In xy) {
  return Coarsener<B, M>(a, scaling).run(std::move(motions), xy);
}

template Coarsening<1, 1> coarsen(const BlockMatrix&, const std::vector<Block<1>>&, Motions<1, 1>,
                                  In);
template Coarsening<3, 3> coarsen(const BlockMatrix&, const std::vector<Block<3>>&, Motions<3, 3>,
                                  In);
template Coarsening<3, 6> coarsen(const BlockMatrix&, const std::vector<Block<3>>&, Motions<3, 6>,
                                  In);
template Coarsening<6, 6> coarsen(const BlockMatrix&, const std::vector<Block<6>>&, Motions<6, 6>,
                                  In);

}  // namespace perfora
