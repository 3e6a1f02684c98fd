// Two methods that solve along lines in x and in y by turns, with A ≈ A₁ + A₂.
//
// Nogi's preconditioner (SPUPCG, MSPUPCG) is C = (σI + A₁)(σI + A₂)/σ, which is symmetric only if
// the parts commute. With σI + A₁ = L Lᵀ we take M = L (σI + A₂) Lᵀ/σ: the same sweeps, equal to C
// where the parts commute, and always positive definite.
//
// Peaceman and Rachford's ADI iteration is x += 2 C⁻¹ r.
#include "solvers/iterative/iterative_solver.hpp"
#include "solvers/iterative/precond/directions.hpp"

namespace perfora {
namespace {

enum class Form { symmetric, adi };

template <int B>
class Alternating final : public Preconditioner {
 public:
  Alternating(Directions<B> split, Form form)
      : scaling_(std::move(split.scaling)),
        x_lines_(split.parts[0], split.sigma),
        y_lines_(split.parts[1], split.sigma),
        sigma_(split.sigma),
        form_(form) {
    for (Block<B>& block : scaling_) block *= std::sqrt(form == Form::adi ? 2 * sigma_ : sigma_);
  }

  void apply(In r, Out z) override {
    multiply_nodes<B>(scaling_, Transposed::no, r, z);
    x_lines_.solve_lower(z);
    if (form_ == Form::adi) x_lines_.solve_upper(z);
    y_lines_.solve_lower(z);
    y_lines_.solve_upper(z);
    if (form_ == Form::symmetric) x_lines_.solve_upper(z);
    multiply_nodes<B>(scaling_, Transposed::yes, z, z);
  }

  Costs costs() const override {
    return {sizeof(Block<B>) * scaling_.size() + x_lines_.bytes() + y_lines_.bytes(),
            {{"sigma", sigma_}}};
  }

 private:
  std::vector<Block<B>> scaling_;  // with the root of the constant factor
  LineFactor<B> x_lines_;
  LineFactor<B> y_lines_;
  double sigma_;
  Form form_;
};

template <int B>
std::unique_ptr<Preconditioner> alternating(Directions<B> split, Form form = Form::symmetric) {
  return std::make_unique<Alternating<B>>(std::move(split), form);
}

std::unique_ptr<Preconditioner> make_ad(const BlockMatrix& a, const Hints& hints,
                                        const Options& options) {
  const std::optional<double> sigma = options.number("sigma");
  if (hints.grid || hints.xy.empty()) {
    return alternating(grid_directions(Stencil(a, hints, "without a plate's mesh, ad"), sigma));
  }
  if (a.block == 3) return alternating(mesh_directions<3>(a, hints.xy, sigma));
  return alternating(mesh_directions<1>(a, hints.xy, sigma));
}

std::unique_ptr<Preconditioner> make_adi(const BlockMatrix& a, const Hints& hints,
                                         const Options& options) {
  return alternating(grid_directions(Stencil(a, hints, "adi"), options.number("sigma")), Form::adi);
}

OptionSpec sigma_option() {
  return {"sigma", OptionSpec::Kind::number, "auto",
          "what is added to each line's diagonal; on a grid, in the matrix's units"};
}

}  // namespace

PreconditionerEntry ad_entry() {
  return {"ad",
          "alternating directions, on a grid or a plate (Nogi's SPUPCG and MSPUPCG)",
          {sigma_option()},
          make_ad};
}

SolverEntry adi_entry() {
  return iterative_entry(
      {"adi", "the Peaceman-Rachford iteration, on a scalar grid", {sigma_option()}, make_adi},
      stationary_iteration);
}

}  // namespace perfora
