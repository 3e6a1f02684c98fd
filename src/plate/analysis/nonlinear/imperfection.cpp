#include "plate/analysis/nonlinear/imperfection.hpp"

#include "plate/analysis/eigen/buckling.hpp"

namespace perfora {
namespace {

// A formula need have a value only on the plate, so at its edge the difference may be one-sided.
double slope_of(const Magnitude& shape, Point p, Point step) {
  const auto value_at = [&](Point q) -> std::optional<double> {
    try {
      return shape(q);
    } catch (const InputError&) {
      return std::nullopt;
    }
  };
  const std::optional<double> ahead = value_at(p + step);
  const std::optional<double> behind = value_at(p - step);
  const double rise = ahead.value_or(shape(p)) - behind.value_or(shape(p));
  return rise / (norm(step) * (ahead && behind ? 2 : 1));
}

std::vector<double> from_formula(const Mesh& mesh, const Magnitude& shape) {
  const double step = 1e-5 * box_around(mesh.nodes).diagonal();  // balances rounding and curvature
  std::vector<double> unknowns;
  for (const Point p : mesh.nodes) {
    unknowns.insert(unknowns.end(),
                    {shape(p), slope_of(shape, p, {0, step}), -slope_of(shape, p, {step, 0})});
  }
  return unknowns;
}

}  // namespace

std::vector<double> imperfection_of(const Plate& plate, const LargeDeflection& options,
                                    Index load_case, const Settings& settings) {
  if (options.shape.formula) return from_formula(plate.mesh(), options.shape);
  if (options.mode == 0) return {};
  const Results buckling =
      run_buckling(plate, {.count = options.mode, .load_case = load_case}, settings);
  if (count_of(buckling.modes) < options.mode) {
    const std::string& name = plate.model().load_cases[load_case].name;
    throw InputError(
        "analysis.imperfection.mode: the in-plane loads{} have no such buckling mode. Give the "
        "shape "
        "as a formula, with \"expr\".",
        name.empty() ? "" : " of \"" + name + '"');
  }
  const Mode& mode = buckling.modes[options.mode - 1];
  std::vector<double> unknowns;
  for (std::size_t node = 0; node < mode.shape.size(); ++node) {
    unknowns.insert(unknowns.end(), {options.amplitude * mode.shape[node][2],
                                     options.amplitude * mode.rotations[node].x,
                                     options.amplitude * mode.rotations[node].y});
  }
  return unknowns;
}

}  // namespace perfora
