// Preconditioners that share the strict upper triangle U of A = Uᵀ + D + U and have their own block
// diagonal P:  M = (P + Uᵀ) P⁻¹ (P + U).
//
// With P = G Gᵀ, Û = G⁻¹ U G⁻ᵀ and E = G⁻¹ D G⁻ᵀ − 2I, M is C Cᵀ for C = G (I + Ûᵀ), and
//   C⁻¹ A C⁻ᵀ v = t + (I + Ûᵀ)⁻¹ (v + E t),   t = (I + Û)⁻¹ v.
// This is Eisenstat's form: two sweeps do the work of both M⁻¹ and the product with A.
#pragma once

#include <algorithm>

#include "solvers/iterative/precond/node_blocks.hpp"
#include "solvers/iterative/precond/preconditioner.hpp"

namespace perfora {

template <int B>
class Eisenstat final : public Preconditioner, public SplitForm {
 public:
  // `scaling` holds G⁻¹ for each node; `figure` reports how P was chosen.
  Eisenstat(const BlockMatrix& a, std::vector<Block<B>> scaling, Figure figure)
      : scaling_(std::move(scaling)), sum_(a.n_nodes()), figure_(std::move(figure)) {
    e_.reserve(a.n_nodes() + 1);
    u_.reserve(a.n_blocks() - a.n_nodes() + 1);
    column_.reserve(u_.capacity());
    for (Index i = 0; i < a.n_nodes(); ++i) {
      const auto scaled = [&](Offset k) -> Block<B> {
        return scaling_[i] * block_of<B>(a, k) * scaling_[a.column[k]].transpose();
      };
      e_.push_back(scaled(a.row_start[i]) - 2 * Block<B>::Identity());
      for (Offset k = a.row_start[i] + 1; k < a.row_start[i + 1]; ++k) {
        u_.push_back(-scaled(k));
        column_.push_back(a.column[k]);
      }
      row_start_.push_back(std::ssize(u_));
    }
    e_.push_back(Block<B>::Zero());  // for add_transposed() to read into
    u_.push_back(Block<B>::Zero());
  }

  void apply(In r, Out z) override {
    std::ranges::copy(r, z.begin());
    solve_lower(z);
    solve_upper(z);
  }

  Costs costs() const override {
    return {(sizeof(Block<B>) + sizeof(Index)) * u_.size() +
                (2 * sizeof(Block<B>) + sizeof(Padded) + sizeof(Offset)) * e_.size(),
            {figure_}};
  }

  SplitForm* split_form() override { return this; }

  void solve_lower(Out v) override {
    std::ranges::fill(sum_, Padded::Zero());
    for (Index i = 0; i < n_nodes(); ++i) {
      const Node own =
          plus_product(load_node<B>(sum_[i].data()), scaling_[i].data(), load_node<B>(&v[B * i]));
      scatter(i, own);
      store_node(own, &v[B * i]);
    }
  }

  void solve_upper(Out v) override {
    for (Index i = n_nodes() - 1; i >= 0; --i) {
      store_node(gather(i, load_node<B>(&v[B * i]), v.data()), &v[B * i]);
    }
    multiply_nodes<B>(scaling_, Transposed::yes, v, v);
  }

  void multiply_lower(In v, Out product) override {
    std::ranges::fill(sum_, Padded::Zero());
    for (Index i = 0; i < n_nodes(); ++i) {
      scatter(i, load_node<B>(&v[B * i]));
      Node own;  // by substitution with G⁻¹, which is lower triangular
#pragma GCC unroll 3
      for (int r = 0; r < B; ++r) {
        own[r] = v[B * i + r] - sum_[i][r];
        for (int c = 0; c < r; ++c) own[r] -= scaling_[i](r, c) * own[c];
        own[r] /= scaling_[i](r, r);
      }
      store_node(own, &product[B * i]);
    }
  }

  void multiply_split(In v, Out product) override {
    double* const t = product.data();
    for (Index i = n_nodes() - 1; i >= 0; --i) {
      prefetch_blocks<B>(e_[i].data(), -1);
      const Node given = load_node<B>(&v[B * i]);
      const Node own = gather(i, given, t);
      store_node(own, t + B * i);
      sum_[i] = padded(given);
      add_transposed(e_[i], own, sum_[i]);
    }
    for (Index i = 0; i < n_nodes(); ++i) {
      const Node own = load_node<B>(sum_[i].data());
      scatter(i, own);
#pragma GCC unroll 3
      for (int r = 0; r < B; ++r) t[B * i + r] += own[r];
    }
  }

 private:
  using Node = std::array<double, B>;
  // A node's numbers as one of the processor's vectors. A fourth lane is never used.
  using Padded = Eigen::Array<double, B == 3 ? 4 : B, 1>;

  Index n_nodes() const { return count_of(scaling_); }

  static Padded padded(const Node& node) {
    if constexpr (B == 3) return {node[0], node[1], node[2], 0.0};
    return Padded::Constant(node[0]);
  }

  // sum += blockᵀ x. Its unused lane reads one number past the block.
  [[gnu::always_inline]] static void add_transposed(const Block<B>& block, const Node& x,
                                                    Padded& sum) {
    Padded total = sum;
#pragma GCC unroll 3
    for (int r = 0; r < B; ++r) total += x[r] * Eigen::Map<const Padded>(block.data() + B * r);
    sum = total;
  }

  // sum − Σ_j Û_ij v_j. The nearest node comes last, as its value is the last to be ready.
  [[gnu::always_inline]] Node gather(Index i, Node sum, const double* v) const {
    for (Offset k = row_start_[i + 1] - 1; k >= row_start_[i]; --k) {
      prefetch_blocks<B>(u_[k].data(), -1);
      sum = plus_product(sum, u_[k].data(), load_node<B>(v + Offset{B} * column_[k]));
    }
    return sum;
  }

  // sum_j −= Û_ijᵀ own, for each j
  [[gnu::always_inline]] void scatter(Index i, const Node& own) {
    // Copies, since a store of a vector might change any member for all that the compiler knows.
    const Block<B>* const u = u_.data();
    const Index* const column = column_.data();
    Padded* const sum = sum_.data();
    for (Offset k = row_start_[i], end = row_start_[i + 1]; k < end; ++k) {
      prefetch_blocks<B>(u[k].data(), 1);
      add_transposed(u[k], own, sum[column[k]]);
    }
  }

  std::vector<Offset> row_start_{0};
  std::vector<Index> column_;
  std::vector<Block<B>> u_;  // −Û
  std::vector<Block<B>> e_;  // apart from Û, since only one of the sweeps reads it
  std::vector<Block<B>> scaling_;
  std::vector<Padded> sum_;  // of a forward sweep
  Figure figure_;
};

}  // namespace perfora
