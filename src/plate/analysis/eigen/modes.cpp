#include "plate/analysis/eigen/modes.hpp"

#include "core/stopwatch.hpp"
#include "plate/analysis/rounding.hpp"
#include "plate/stress/trust/points.hpp"

namespace perfora {

// The largest becomes 1, and its components' sum positive. Of equal ones the first counts.
void scale_to_one(Mode& mode) {
  std::vector<Triple>& shape = mode.shape;
  constexpr double clearly_larger = 1 + 1e-9;  // so that rounding cannot flip a symmetric mode
  double largest = 0;
  for (const Triple& moved : shape) {
    const double size = length_of(moved);
    if (size > std::abs(largest) * clearly_larger)
      largest = std::copysign(size, moved[0] + moved[1] + moved[2]);
  }
  for (Triple& moved : shape) {
    for (double& component : moved) component = largest == 0 ? 0 : component / largest;
  }
  for (Point& rotation : mode.rotations) rotation = largest == 0 ? Point{} : rotation / largest;
}

EigenSolution solve_modes(const PlateSystem& system, const Prestress* prestress,
                          const BlockMatrix& m, const EigenRequest& request,
                          const Settings& settings, Results& results) {
  Stopwatch watch;
  const BlockMatrix stressed =
      prestress == nullptr ? BlockMatrix{} : system.stiffness_under(*prestress);
  const BlockMatrix& k = prestress == nullptr ? system.stiffness() : stressed;
  results.timings.assemble += watch.lap();
  settings.progress(fmt::format("Finding modes among {} unknowns in {}",
                                with_commas(k.n_unknowns()), system.numbering().name()));
  EigenSolution solution;
  try {
    solution = checked_eigensolve(settings.eigensolver, settings.solver, k, m,
                                  system.hints(settings.memory_limit), request);
  } catch (const IndefiniteStiffness&) {
    solution.has_negative = true;
    return solution;
  } catch (const NumericalError& error) {
    throw system.explained(error);
  }
  if (const auto warning = correct_eigenvalues(system, prestress, solution))
    results.warnings.push_back(*warning);
  solution.record.field = system.numbering().name();
  for (const Field field : system.numbering().fields()) results.solved[field] = true;
  results.eigen_solves.push_back(solution.record);
  results.sturm.expected += solution.record.sturm.expected;
  results.sturm.found += solution.record.sturm.found;
  results.timings.solve += watch.lap();
  return solution;
}

// A mode of a coupled system is counted to the field in which it moves more.
Mode mode_of(const PlateSystem& system, const EigenSolution& solution, Index k, double value,
             bool with_rotations) {
  const Numbering& numbering = system.numbering();
  const std::vector<double> unknowns = system.mode_shape(solution.vector(k));
  Mode mode{.value = value, .coupled = numbering.is_coupled(), .residual = solution.residuals[k]};
  mode.shape.resize(system.plate().n_nodes());
  PerField<double> travel{};
  for (const Field field : numbering.fields()) {
    for (Index node = 0; node < count_of(mode.shape); ++node) {
      const Triple moved = translation_of(field, numbering.get(unknowns, {node, field}));
      add_scaled(mode.shape[node], 1, moved);
      travel[field] += dot(moved, moved);
    }
  }
  mode.field = std::ranges::max(numbering.fields(), {}, [&](Field field) { return travel[field]; });
  for (Index node = 0; with_rotations && node < count_of(mode.shape); ++node)
    mode.rotations.push_back(pair_of(bending, numbering.get(unknowns, {node, bending})));
  for (const Field field : numbering.fields()) {
    if (!system.plate().junctions().empty()) mode.unknowns[field] = numbering.part(unknowns, field);
  }
  scale_to_one(mode);
  return mode;
}

double energy_lost_at_points(const PlateSystem& system, In solution) {
  const Plate& plate = system.plate();
  double energy = 0;
  for (const Field field : system.numbering().fields()) {
    const FieldSupports& supports = system.terms().supports()[field];
    if (supports.at_points.empty() && plate.model().masses.empty()) continue;
    const std::vector<double> mode = system.numbering().part(system.mode_shape(solution), field);
    energy += energy_lost_at_points(plate, field, supports, mode);
  }
  return energy;
}

void warn_of_singular_modes(std::string_view noun, Results& results) {
  Names numbers;
  for (std::size_t k = 0; k < results.modes.size(); ++k) {
    if (results.modes[k].singular) numbers.push_back(std::to_string(k + 1));
  }
  if (numbers.empty()) return;
  results.warnings.push_back(mesh_dependence(
      fmt::format("the {} of mode{} {}", noun, numbers.size() > 1 ? "s" : "", list_of(numbers))));
}

}  // namespace perfora
