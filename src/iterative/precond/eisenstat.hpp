// Preconditioners that share the strict upper triangle U of A = Uᵀ + D + U and have their own block
// diagonal P:  M = (P + Uᵀ) P⁻¹ (P + U).
//
// With P = G Gᵀ, Û = G⁻¹ U G⁻ᵀ and E = G⁻¹ D G⁻ᵀ − 2I, M is C Cᵀ for C = G (I + Ûᵀ), and
//   C⁻¹ A C⁻ᵀ v = t + (I + Ûᵀ)⁻¹ (v + E t),   t = (I + Û)⁻¹ v.
// This is Eisenstat's form: two sweeps do the work of both M⁻¹ and the product with A.
#pragma once

#include <algorithm>

#include "iterative/precond/node_blocks.hpp"
#include "iterative/precond/preconditioner.hpp"

namespace perfora {

template <int B>
class Eisenstat final : public Preconditioner, public SplitForm {
 public:
  // `scaling` holds G⁻¹ for each node; `figure` reports how P was chosen.
  Eisenstat(const BlockMatrix& a, std::vector<Block<B>> scaling, Figure figure)
      : scaling_(std::move(scaling)), lower_sum_(a.n_unknowns()), figure_(std::move(figure)) {
    e_.reserve(a.n_nodes());
    u_.reserve(a.n_blocks() - a.n_nodes());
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
  }

  void apply(In r, Out z) override {
    std::ranges::copy(r, z.begin());
    solve_lower(z);
    solve_upper(z);
  }

  Costs costs() const override {
    return {(sizeof(Block<B>) + sizeof(Index)) * u_.size() +
                (2 * sizeof(Block<B>) + sizeof(Node) + sizeof(Offset)) * e_.size(),
            {figure_}};
  }

  SplitForm* split_form() override { return this; }

  void solve_lower(Out v) override {
    multiply_nodes<B>(scaling_, Transposed::no, v, v);
    for (Index i = 0; i < count_of(e_); ++i) scatter(i, load_node<B>(&v[B * i]), v.data());
  }

  void solve_upper(Out v) override {
    for (Index i = count_of(e_) - 1; i >= 0; --i) {
      store_node(gather(i, load_node<B>(&v[B * i]), v.data()), &v[B * i]);
    }
    multiply_nodes<B>(scaling_, Transposed::yes, v, v);
  }

  void multiply_lower(In v, Out product) override {
    std::ranges::fill(product, 0.0);
    for (Index i = 0; i < count_of(e_); ++i) {
      scatter(i, load_node<B>(&v[B * i]), product.data());
      Node own;  // by substitution with G⁻¹, which is lower triangular
      for (int r = 0; r < B; ++r) {
        own[r] = v[B * i + r] - product[B * i + r];
        for (int c = 0; c < r; ++c) own[r] -= scaling_[i](r, c) * own[c];
        own[r] /= scaling_[i](r, r);
      }
      store_node(own, &product[B * i]);
    }
  }

  void multiply_split(In v, Out product) override {
    double* const t = product.data();
    double* const sum = lower_sum_.data();
    for (Index i = count_of(e_) - 1; i >= 0; --i) {
      prefetch_blocks<B>(e_[i].data(), -1);
      const Node given = load_node<B>(&v[B * i]);
      const Node own = gather(i, given, t);
      store_node(own, t + B * i);
      store_node(plus_product(given, e_[i].data(), own), sum + B * i);
    }
    for (Index i = 0; i < count_of(e_); ++i) {
      const Node own = load_node<B>(sum + B * i);
      scatter(i, own, sum);
#pragma GCC unroll 3
      for (int r = 0; r < B; ++r) t[B * i + r] += own[r];
    }
  }

 private:
  using Node = std::array<double, B>;

  // sum − Σ_j Û_ij v_j. The nearest node comes last, as its value is the last to be ready.
  [[gnu::always_inline]] Node gather(Index i, Node sum, const double* v) const {
    for (Offset k = row_start_[i + 1] - 1; k >= row_start_[i]; --k) {
      prefetch_blocks<B>(u_[k].data(), -1);
      sum = plus_product(sum, u_[k].data(), load_node<B>(v + Offset{B} * column_[k]));
    }
    return sum;
  }

  // v_j −= Û_ijᵀ own, for each j
  [[gnu::always_inline]] void scatter(Index i, const Node& own, double* v) const {
    for (Offset k = row_start_[i]; k < row_start_[i + 1]; ++k) {
      prefetch_blocks<B>(u_[k].data(), 1);
      double* const target = v + Offset{B} * column_[k];
      store_node(plus_transposed(load_node<B>(target), u_[k].data(), own), target);
    }
  }

  std::vector<Offset> row_start_{0};
  std::vector<Index> column_;
  std::vector<Block<B>> u_;  // −Û
  std::vector<Block<B>> e_;  // apart from Û, since only one of the sweeps reads it
  std::vector<Block<B>> scaling_;
  std::vector<double> lower_sum_;
  Figure figure_;
};

}  // namespace perfora
