#include "plate/analysis/eigen/buckling.hpp"

#include <numeric>

#include "core/stopwatch.hpp"
#include "plate/analysis/eigen/junction_modes.hpp"
#include "plate/analysis/eigen/modes.hpp"
#include "plate/analysis/prestress.hpp"
#include "plate/analysis/rounding.hpp"
#include "plate/stress/state.hpp"
#include "plate/stress/trust/points.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

bool compresses(const Prestress& prestress) {
  return std::ranges::any_of(prestress.in_cells,
                             [](const Triple& forces) { return least_principal(forces) < 0; }) ||
         std::ranges::any_of(prestress.in_beams, [](double force) { return force < 0; });
}

// Moving along z strains nothing and does no work, so it may be pinned; tilting may not.
void require_no_tilt(const FreeMotions& free) {
  const std::vector<FreeMotion> tilts = free.tilts();
  if (tilts.empty()) return;
  throw NumericalError("{}, so it has no buckling load. Add a support that {}.",
                       free.describe(tilts), tilts.front().mend);
}

// A beam's section keeps its shape, so it cannot show a thin wall that buckles by itself.
void warn_of_slender_stiffeners(const Model& model, std::vector<Warning>& warnings) {
  constexpr double most_for_outstand = 12;  // width over thickness; at 17 the factor is 15% high
  constexpr double most_for_web = 36;       // which buckles at the same stress, held on both edges
  for (const Stiffener& stiffener : model.stiffeners) {
    const Profile& p = stiffener.profile;
    const double outstand = stiffener.side == Stiffener::Face::middle ? p.height / 2 : p.height;
    bool slender = std::max(p.height, p.width) > most_for_web * p.thickness;
    if (p.shape == Profile::Shape::flat) slender = outstand > most_for_outstand * p.thickness;
    if (p.shape == Profile::Shape::tee) {
      slender = p.height > most_for_web * p.thickness ||
                p.width / 2 > most_for_outstand * p.flange_thickness;
    }
    if (!slender) continue;
    warnings.push_back(
        {"slender-stiffener",
         fmt::format(
             "the stiffener \"{}\" is so slender that its own wall may buckle first, which a "
             "beam cannot show. The factors may be too high: check that wall by itself.",
             stiffener.name)});
  }
}

void add_buckling_modes(const Plate& plate, const Prestress& prestress, Index n_modes,
                        const Settings& settings, Results& results) {
  Stopwatch watch;
  const PlateSystem system(plate, fields_under_prestress(plate), Pinning::pin_free_motions);
  require_no_tilt(system.free_motions());
  BlockMatrix softening = system.geometric_stiffness(prestress);
  for (double& entry : softening.value) entry = -entry;
  results.timings.assemble += watch.lap();
  const EigenRequest request{
      .kind = EigenRequest::Kind::buckling, .n_modes = n_modes, .most_zeros = 0};
  EigenSolution solution = solve_modes(system, nullptr, softening, request, settings, results);
  if (solution.has_negative) throw NumericalError("{}", spoilt_by_rounding);
  soften_buckling_factors(system, prestress, solution);
  std::vector<double> forces(softening.n_unknowns());
  for (Index k = 0; k < count_of(solution.values); ++k) {
    const In x = solution.vector(k);
    results.modes.push_back(mode_of(system, solution, k, solution.values[k], true));
    multiply(system.stiffness(), x, forces);
    const double energy = std::inner_product(x.begin(), x.end(), forces.begin(), 0.0);
    results.modes.back().singular = energy_lost_at_points(system, x) > most_point_effect * energy;
  }
  std::ranges::stable_sort(results.modes, {}, &Mode::value);
}

// In Mindlin's theory a plate crimps, in waves as short as the mesh allows, wherever its
// compression reaches its stiffness in transverse shear.
void mark_crimped_modes(const Plate& plate, const Prestress& prestress, Results& results) {
  constexpr double margin = 1.5;  // a cell's mean force is less than the peak in it
  double worst = 0;
  Point at;
  for (Index c = 0; c < count_of(plate.mesh().cells); ++c) {
    const double share =
        -least_principal(prestress.in_cells[c]) * plate.section_of(c).shear_compliance();
    if (share <= worst) continue;
    worst = share;
    at = center_of(plate.mesh().nodes, plate.mesh().cells[c]);
  }
  Names numbers;
  for (std::size_t k = 0; k < results.modes.size(); ++k) {
    Mode& mode = results.modes[k];
    if (mode.singular || margin * worst * mode.value < 1) continue;
    mode.singular = true;
    numbers.push_back(std::to_string(k + 1));
  }
  if (numbers.empty()) return;
  results.warnings.push_back(
      {"mesh-dependent",
       fmt::format("at the buckling factor of mode{} {}, the compression at {} is close to the "
                   "shear modulus, so the factor falls as the mesh is refined. The material would "
                   "fail long before; check the stress in a static run.",
                   numbers.size() > 1 ? "s" : "", list_of(numbers), PlaceWords(plate.mesh())(at))});
}

}  // namespace

Results run_buckling(const Plate& plate, const ModeOptions& options, const Settings& settings) {
  Prestressing before = solve_prestress(plate, options.load_case, settings);
  Results results = std::move(before.results);
  if (compresses(before.prestress))
    add_buckling_modes(plate, before.prestress, options.count, settings, results);
  warn_of_slender_stiffeners(plate.model(), results.warnings);
  for (Mode& mode : results.modes)
    mode.singular = mode.singular || before.depends_on_mesh || mode.value > before.crimping_factor;
  warn_of_singular_modes("buckling factor", results);
  mark_crimped_modes(plate, before.prestress, results);
  if (results.modes.empty()) {
    results.warnings.push_back({"no-buckling",
                                "these loads cannot buckle the plate, however large: they hardly "
                                "compress it. Check their signs."});
  }
  return results;
}

}  // namespace perfora
