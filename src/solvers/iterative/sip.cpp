// Stone's strongly implicit procedure: x += (L U)⁻¹ r. L has entries (l, k, d) to the south, the
// west and the centre, and U has (1, e, f) at the centre, the east and the north. The two entries
// of L U outside the 5-point scheme are offset by the share δ of their linear extrapolation.
// The corner couplings of a 7- or 9-point scheme are left to the iteration.
#include "solvers/iterative/grid.hpp"
#include "solvers/iterative/iterative_solver.hpp"

namespace perfora {
namespace {

class Sip final : public Preconditioner {
 public:
  Sip(const Stencil& a, double delta) : nx_(a.shape().nx), delta_(delta), rows_(a.n_points()) {
    for (Index i = 0; i < a.n_points(); ++i) {
      const Row south = a.neighbour(i, 0, -1) ? rows_[i - nx_] : Row{};
      const Row west = a.neighbour(i, -1, 0) ? rows_[i - 1] : Row{};
      const double l = a.at(i, 0, -1) / (1 + delta * south.e);
      const double k = a.at(i, -1, 0) / (1 + delta * west.f);
      const double d =
          a.at(i, 0, 0) + delta * (l * south.e + k * west.f) - l * south.f - k * west.e;
      if (!(d > 0)) throw NumericalError("lower delta: a pivot of sip is not positive").at_row(i);
      rows_[i] = {l / d, k / d, 1 / d, (a.at(i, 1, 0) - delta * l * south.e) / d,
                  (a.at(i, 0, 1) - delta * k * west.f) / d};
    }
  }

  void apply(In r, Out z) override {
    const Index n = count_of(rows_);
    for (Index i = 0; i < n; ++i) {
      z[i] = rows_[i].inverse_d * r[i] - (i >= nx_ ? rows_[i].l * z[i - nx_] : 0) -
             (i > 0 ? rows_[i].k * z[i - 1] : 0);
    }
    for (Index i = n - 2; i >= 0; --i) {
      z[i] = z[i] - (i + nx_ < n ? rows_[i].f * z[i + nx_] : 0) - rows_[i].e * z[i + 1];
    }
  }

  Costs costs() const override { return {sizeof(Row) * rows_.size(), {{"delta", delta_}}}; }

 private:
  struct Row {
    double l, k, inverse_d, e, f;  // l and k are divided by d
  };

  Index nx_;
  double delta_;
  std::vector<Row> rows_;
};

}  // namespace

SolverEntry sip_entry() {
  const OptionSpec delta{"delta", OptionSpec::Kind::number,
                         "0.9",   "Stone's parameter, below 1; lower it if sip diverges",
                         -1,      1};
  return iterative_entry({"sip",
                          "Stone's strongly implicit procedure, on a scalar grid",
                          {delta},
                          [](const BlockMatrix& a, const Hints& hints, const Options& options) {
                            return std::make_unique<Sip>(Stencil(a, hints, "sip"),
                                                         options.number("delta").value());
                          }},
                         stationary_iteration);
}

}  // namespace perfora
