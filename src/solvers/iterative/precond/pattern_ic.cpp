// Incomplete Cholesky factorizations M = Uᵀ D U that keep a given pattern and update all of it:
// IC(0) on the non-zeros of A, its modified form, and Meijerink and van der Vorst's ICCG(1,k) on a
// grid. Where a pivot is not positive, A + shift·diag(A) is factored instead, as Manteuffel does.
#include <algorithm>

#include "solvers/iterative/grid.hpp"
#include "solvers/iterative/precond/preconditioner.hpp"

namespace perfora {
namespace {

// What becomes of fill outside the pattern: the modified form keeps each row's sum.
enum class Fill { dropped, added_to_diagonal };

class PatternIc final : public Preconditioner {
 public:
  // `kept` is scalar, and holds A's values on the pattern.
  PatternIc(const BlockMatrix& kept, Fill fill, const Options& options) : u_(kept) {
    constexpr double first_shift = 1e-3;
    constexpr double largest_shift = 1e6;
    const std::optional<double> given = options.number("shift");
    shift_ = given.value_or(0);
    while (const std::optional<Index> failed = factor(kept, fill)) {
      if (given || shift_ > largest_shift) {
        throw NumericalError("{} with shift={:g}, a pivot is not positive",
                             given ? "raise the shift, or leave it at auto:"
                                   : "the matrix is too badly scaled or indefinite: even",
                             shift_)
            .at_row(*failed);
      }
      shift_ = std::max(first_shift, 2 * shift_);
    }
  }

  void apply(In r, Out z) override {
    std::ranges::copy(r, z.begin());
    for (Index i = 0; i < u_.n_nodes(); ++i) {
      const double own = z[i];
      for (Offset k = u_.row_start[i] + 1; k < u_.row_start[i + 1]; ++k) {
        z[u_.column[k]] -= u_.value[k] * own;
      }
    }
    for (Index i = u_.n_nodes() - 1; i >= 0; --i) {
      double sum = z[i] * u_.value[u_.row_start[i]];
      for (Offset k = u_.row_start[i + 1] - 1; k > u_.row_start[i]; --k) {
        sum -= u_.value[k] * z[u_.column[k]];
      }
      z[i] = sum;
    }
  }

  Costs costs() const override {
    return {u_.bytes(), {{"shift", shift_}, {"factor_entries", u_.n_blocks()}}};
  }

 private:
  double& diagonal(Index i) { return u_.value[u_.row_start[i]]; }

  // Returns the row of the first pivot that is not clearly positive.
  std::optional<Index> factor(const BlockMatrix& kept, Fill fill) {
    u_.value = kept.value;
    for (Index i = 0; i < u_.n_nodes(); ++i) diagonal(i) *= 1 + shift_;
    for (Index i = 0; i < u_.n_nodes(); ++i) {
      const double pivot = diagonal(i);
      if (!(pivot > 1e-12 * kept.value[kept.row_start[i]])) return i;
      diagonal(i) = 1 / pivot;
      for (Offset k = u_.row_start[i] + 1; k < u_.row_start[i + 1]; ++k) {
        subtract_from_row(k, u_.row_start[i + 1], u_.value[k] / pivot, fill);
        u_.value[k] /= pivot;
      }
    }
    return std::nullopt;
  }

  // Takes `factor` times the entries first … end − 1 from the row whose diagonal lies below
  // `first`.
  void subtract_from_row(Offset first, Offset end, double factor, Fill fill) {
    const Index row = u_.column[first];
    Offset target = u_.row_start[row];
    for (Offset k = first; k < end; ++k) {
      while (target + 1 < u_.row_start[row + 1] && u_.column[target] < u_.column[k]) ++target;
      const double change = factor * u_.value[k];
      if (u_.column[target] == u_.column[k]) {
        u_.value[target] -= change;
      } else if (fill == Fill::added_to_diagonal) {
        diagonal(row) -= change;
        diagonal(u_.column[k]) -= change;
      }
    }
  }

  BlockMatrix u_;  // with D⁻¹ on its diagonal
  double shift_ = 0;
};

// A on the neighbour to the east, and on the first `reach` of those in the next row from the north
// one westward.
BlockMatrix on_grid_pattern(const Stencil& a, int reach) {
  std::vector<MatrixEntry> entries;
  for (Index i = 0; i < a.n_points(); ++i) {
    const auto keep = [&](int dx, int dy) {
      if (const auto j = a.neighbour(i, dx, dy)) entries.push_back({i, *j, a.at(i, dx, dy)});
    };
    keep(0, 0);
    keep(1, 0);
    for (int west = 0; west < reach; ++west) keep(-west, 1);
  }
  return from_upper_entries(a.n_points(), 1, entries);
}

OptionSpec shift_option() {
  return {
      .name = "shift",
      .default_value = "auto",
      .help = "the share added to the diagonal; auto: the first of 0, 0.001, 0.002, ... that works",
      .low = -1};
}

PreconditionerEntry own_pattern_entry(std::string name, std::string summary, Fill fill) {
  return {std::move(name),
          std::move(summary),
          {shift_option()},
          [fill](const BlockMatrix& a, const Hints&, const Options& options) {
            return std::make_unique<PatternIc>(scalar_form(a), fill, options);
          }};
}

PreconditionerEntry grid_entry(int reach) {
  const std::string name = fmt::format("ic1{}", reach);
  return {name,
          fmt::format("ICCG(1,{}), on a scalar grid", reach),
          {shift_option()},
          [=](const BlockMatrix& a, const Hints& hints, const Options& options) {
            return std::make_unique<PatternIc>(on_grid_pattern(Stencil(a, hints, name), reach),
                                               Fill::dropped, options);
          }};
}

}  // namespace

PreconditionerEntry ic0_entry() {
  return own_pattern_entry("ic0", "incomplete Cholesky on the matrix's non-zeros", Fill::dropped);
}

PreconditionerEntry mic0_entry() {
  return own_pattern_entry("mic0", "ic0 with the dropped fill added to the diagonal (Nogi's ILUCG)",
                           Fill::added_to_diagonal);
}

PreconditionerEntry ic11_entry() { return grid_entry(1); }
PreconditionerEntry ic12_entry() { return grid_entry(2); }
PreconditionerEntry ic13_entry() { return grid_entry(3); }

}  // namespace perfora
