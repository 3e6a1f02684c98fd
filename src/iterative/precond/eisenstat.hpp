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
  Eisenstat(BlockMatrix a, std::vector<Block<B>> scaling, Figure figure)
      : scaled_(std::move(a)),
        scaling_(std::move(scaling)),
        lower_sum_(scaled_.n_unknowns()),
        figure_(std::move(figure)) {
    for (Index i = 0; i < scaled_.n_nodes(); ++i) {
      for (Offset k = scaled_.row_start[i]; k < scaled_.row_start[i + 1]; ++k) {
        Eigen::Map<Block<B>> block(scaled_.block_at(k));
        block = -scaling_[i] * block * scaling_[scaled_.column[k]].transpose();
        if (scaled_.column[k] == i) block = -block - 2 * Block<B>::Identity();
      }
    }
  }

  void apply(In r, Out z) override {
    std::ranges::copy(r, z.begin());
    solve_lower(z);
    solve_upper(z);
  }

  Costs costs() const override {
    return {scaled_.bytes() + (sizeof(Block<B>) + B * sizeof(double)) * scaling_.size(), {figure_}};
  }

  SplitForm* split_form() override { return this; }

  void solve_lower(Out v) override {
    multiply_nodes<B>(scaling_, Transposed::no, v, v);
    for (Index i = 0; i < scaled_.n_nodes(); ++i) scatter(i, load_node<B>(&v[B * i]), v.data());
  }

  void solve_upper(Out v) override {
    for (Index i = scaled_.n_nodes() - 1; i >= 0; --i) {
      store_node(gather(i, load_node<B>(&v[B * i]), v.data()), &v[B * i]);
    }
    multiply_nodes<B>(scaling_, Transposed::yes, v, v);
  }

  void multiply_lower(In v, Out product) override {
    std::ranges::fill(product, 0.0);
    for (Index i = 0; i < scaled_.n_nodes(); ++i) {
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
    for (Index i = scaled_.n_nodes() - 1; i >= 0; --i) {
      const Node given = load_node<B>(&v[B * i]);
      const Node own = gather(i, given, t);
      store_node(own, t + B * i);
      store_node(plus_product(given, block(scaled_.row_start[i]), own), sum + B * i);
    }
    for (Index i = 0; i < scaled_.n_nodes(); ++i) {
      const Node own = load_node<B>(sum + B * i);
      scatter(i, own, sum);
#pragma GCC unroll 3
      for (int r = 0; r < B; ++r) t[B * i + r] += own[r];
    }
  }

 private:
  using Node = std::array<double, B>;

  const double* block(Offset k) const { return scaled_.value.data() + B * B * k; }

  // sum − Σ_j Û_ij v_j. The nearest node comes last, as its value is the last to be ready.
  [[gnu::always_inline]] Node gather(Index i, Node sum, const double* v) const {
    for (Offset k = scaled_.row_start[i + 1] - 1; k > scaled_.row_start[i]; --k) {
      sum = plus_product(sum, block(k), load_node<B>(v + B * scaled_.column[k]));
    }
    return sum;
  }

  // v_j −= Û_ijᵀ own, for each j
  [[gnu::always_inline]] void scatter(Index i, const Node& own, double* v) const {
    for (Offset k = scaled_.row_start[i] + 1; k < scaled_.row_start[i + 1]; ++k) {
      double* const target = v + B * scaled_.column[k];
      store_node(plus_transposed(load_node<B>(target), block(k), own), target);
    }
  }

  BlockMatrix scaled_;  // E on the diagonal, and −Û beside it
  std::vector<Block<B>> scaling_;
  std::vector<double> lower_sum_;
  Figure figure_;
};

}  // namespace perfora
