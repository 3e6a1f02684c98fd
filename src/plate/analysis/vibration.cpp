#include "plate/analysis/vibration.hpp"

#include <numeric>

#include "core/stopwatch.hpp"
#include "plate/analysis/modes.hpp"
#include "plate/analysis/prestress.hpp"
#include "plate/analysis/rounding.hpp"
#include "plate/stress/trust/points.hpp"

namespace perfora {
namespace {

double eigenvalue_at(double hertz) { return std::pow(2 * pi * hertz, 2); }

// (φᵀ M r)² over the whole mass, for each rigid translation r of the system.
void add_mass_shares(const PlateSystem& system, const BlockMatrix& m, const EigenSolution& solution,
                     std::span<Mode> modes) {
  const double mass = total_mass(system.plate()).value_or(0);
  std::vector<double> momentum(m.n_unknowns());
  for (const Field field : system.numbering().fields()) {
    for (int unknown = 0; unknown < kinematics[field].n_translations; ++unknown) {
      multiply(m, system.rigid_mode(field, unknown), momentum);
      for (Index i = 0; i < count_of(modes); ++i) {
        const double share =
            std::inner_product(momentum.begin(), momentum.end(), solution.vector(i).begin(), 0.0);
        modes[i].mass_share[kinematics[field].axis[unknown]] = share * share / mass;
      }
    }
  }
}

void add_frequencies(const Plate& plate, Fields fields, const Prestress* prestress,
                     const ModeOptions& options, const Settings& settings, Results& results) {
  settings.progress("Assembling");
  Stopwatch watch;
  const PlateSystem system(plate, fields, Pinning::leave_free);
  const BlockMatrix mass = system.mass(options.lumped);
  results.timings.assemble += watch.lap();
  // A free plate may be meant; a loose piece, as merged holes can leave, hardly is.
  const FreeMotions& free = system.free_motions();
  if (!free.all().empty() && free.n_pieces() > 1) {
    results.warnings.push_back({"free-motion", free.describe(free.all()) +
                                                   ". Each such motion is a mode of frequency 0."});
  }

  EigenRequest request{
      .n_modes = options.count, .trust_mass = true, .most_zeros = count_of(free.all())};
  if (prestress != nullptr && request.most_zeros > 0)
    request.zero_band = tilt_error(plate, *prestress);
  if (options.range)
    request.range = {eigenvalue_at(options.range->low), eigenvalue_at(options.range->high)};
  const EigenSolution solution = solve_modes(system, prestress, mass, request, settings, results);
  if (solution.has_negative && prestress == nullptr) throw NumericalError("{}", spoilt_by_rounding);
  if (solution.has_negative) {
    throw NumericalError(
        "the prestress is past buckling, so the plate has no natural frequencies. Run a buckling "
        "analysis for the factor, and reduce the loads.");
  }
  watch.lap();
  for (Index k = 0; k < count_of(solution.values); ++k) {
    const double value = solution.values[k];  // xᵀ K x, and the square of the frequency
    results.modes.push_back(mode_of(system, solution, k, std::sqrt(value) / (2 * pi)));
    results.modes.back().singular = value > 0 && energy_lost_at_points(system, solution.vector(k)) >
                                                     2 * most_point_effect * value;
  }
  add_mass_shares(system, mass, solution, std::span(results.modes).last(solution.values.size()));
  results.timings.recover += watch.lap();
}

}  // namespace

Results run_modal(const Plate& plate, const ModeOptions& options, const Settings& settings) {
  Prestressing before;
  if (options.prestress) before = solve_prestress(plate, options.load_case, settings);
  Results results = std::move(before.results);
  std::vector<Fields> systems = systems_for(plate.model(), options.fields);
  if (options.prestress && fields_under_prestress(plate)[membrane]) systems = {{true, true}};
  for (const Fields fields : systems) {
    const Prestress* prestress = options.prestress && fields[bending] ? &before.prestress : nullptr;
    add_frequencies(plate, fields, prestress, options, settings, results);
  }
  std::ranges::stable_sort(results.modes, {}, &Mode::value);
  const Index n_spare = count_of(results.modes) - options.count;
  if (!options.range && n_spare > 0) {
    results.modes.resize(options.count);
    results.sturm = {results.sturm.expected - n_spare, results.sturm.found - n_spare};
  }
  for (Mode& mode : results.modes)
    mode.singular = mode.singular || (before.depends_on_mesh && mode.field == bending);
  warn_of_singular_modes("frequency", results);
  return results;
}

}  // namespace perfora
