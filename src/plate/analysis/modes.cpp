#include "plate/analysis/modes.hpp"

#include <numeric>

#include "core/stopwatch.hpp"
#include "plate/analysis/equilibrium.hpp"
#include "plate/analysis/static.hpp"
#include "plate/stress/recovery.hpp"
#include "plate/system/terms/polish.hpp"

namespace perfora {
namespace {

constexpr const char* spoilt_by_rounding =
    "rounding in the stiffness swamps the lowest mode. Look for slivers, or for holes that are "
    "tiny beside the span; or use Mindlin's theory.";

// The least principal force; negative in compression.
double least_force(const Triple& n) { return (n[0] + n[1]) / 2 - norm({(n[0] - n[1]) / 2, n[2]}); }

std::vector<double> in_plate_axes(const FieldSystem& system, In vector) {
  std::vector<double> unknowns(vector.begin(), vector.end());
  system.restraint().zero_held(unknowns);
  system.restraint().to_plate_axes(unknowns);
  return unknowns;
}

// Where rounding in K may have moved an eigenvalue, takes Rayleigh's quotient afresh from the
// cells' strains. That leaves an error of the order of the square of the change.
void correct_for_rounding(const FieldSystem& system, const std::vector<Triple>& prestress,
                          EigenSolution& solution, Results& results) {
  constexpr double doubtful = 1e-3;
  if (solution.record.value_error < doubtful || solution.has_negative) return;
  const BlockMatrix geometric =
      prestress.empty() ? BlockMatrix{} : system.geometric_stiffness(prestress);
  std::vector<double> product(solution.record.n_unknowns);
  double change = 0;
  for (Index i = 0; i < count_of(solution.values); ++i) {
    if (solution.doubts[i] < doubtful) continue;
    const In x = solution.vector(i);
    if (!prestress.empty()) multiply(geometric, x, product);
    const double value = std::inner_product(x.begin(), x.end(), product.begin(),
                                            stiffness_product(system, in_plate_axes(system, x)));
    change = std::max(change, std::abs(solution.values[i] / value - 1));
    solution.values[i] = value;
  }
  if (!(change < 0.1)) throw NumericalError("{}", spoilt_by_rounding);
  if (change < doubtful) return;
  results.warnings.push_back(
      {"residual-floor",
       fmt::format("rounding in the stiffness matrix moved an eigenvalue by {:.2g}%. It was "
                   "corrected, which leaves about the square of that fraction.",
                   100 * change)});
}

std::vector<Triple> shape_of(const FieldSystem& system, In vector) {
  const std::vector<double> unknowns = in_plate_axes(system, vector);
  std::vector<Triple> shape(unknowns.size() / 3);
  double largest = 0;
  for (std::size_t node = 0; node < shape.size(); ++node) {
    const Point moved{unknowns[3 * node], system.field() == membrane ? unknowns[3 * node + 1] : 0};
    shape[node] = system.field() == membrane ? Triple{moved.x, moved.y, 0} : Triple{0, 0, moved.x};
    if (norm(moved) > std::abs(largest) * (1 + 1e-9))
      largest = std::copysign(norm(moved), moved.x + moved.y);
  }
  for (Triple& moved : shape) {
    for (double& component : moved) component = largest == 0 ? 0 : component / largest;
  }
  return shape;
}

// Solves, and adds the modes to the results with their eigenvalues for values.
EigenSolution add_modes(const FieldSystem& system, const std::vector<Triple>& prestress,
                        const BlockMatrix& m, const EigenRequest& request, const Settings& settings,
                        Results& results) {
  Stopwatch watch;
  const BlockMatrix stressed =
      prestress.empty() ? BlockMatrix{} : system.stiffness_under(prestress);
  const BlockMatrix& k = prestress.empty() ? system.stiffness() : stressed;
  results.timings.assemble += watch.lap();
  settings.progress(fmt::format("Finding modes among {} unknowns in {}",
                                with_commas(k.n_unknowns()), field_names[system.field()]));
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
  correct_for_rounding(system, prestress, solution, results);
  results.timings.solve += watch.lap();
  solution.record.field = field_names[system.field()];
  results.solved[system.field()] = true;
  results.eigen_solves.push_back(solution.record);
  results.sturm.expected += solution.record.sturm.expected;
  results.sturm.found += solution.record.sturm.found;
  for (Index i = 0; i < count_of(solution.values); ++i) {
    results.modes.push_back({solution.values[i],
                             system.field(),
                             solution.residuals[i],
                             {},
                             shape_of(system, solution.vector(i))});
  }
  results.timings.recover += watch.lap();
  return solution;
}

// (φᵀ M r)² over the plate's mass, for each rigid translation r of the field.
void add_mass_shares(const FieldSystem& system, const BlockMatrix& m, const EigenSolution& solution,
                     std::span<Mode> modes) {
  const std::size_t n = m.n_unknowns();
  const double mass = system.plate().mass().value_or(0);
  std::vector<double> momentum(n);
  for (std::size_t k = 0; k < (system.field() == membrane ? 2 : 1); ++k) {
    multiply(m, system.hints(0).rigid_modes.subspan(k * n, n), momentum);
    for (Index i = 0; i < count_of(modes); ++i) {
      const double share =
          std::inner_product(momentum.begin(), momentum.end(), solution.vector(i).begin(), 0.0);
      modes[i].mass_share[system.field() == membrane ? k : 2] = share * share / mass;
    }
  }
}

// The mesh couples a free tilt slightly to the bending modes, which lowers its eigenvalue. That is
// small beside what the same forces would give it, were they all tension: 12 ∫ |N| dA / m L².
double tilt_error(const Plate& plate, const std::vector<Triple>& forces) {
  const Mesh& mesh = plate.mesh();
  double sum = 0;
  for (Index c = 0; c < count_of(forces); ++c)
    sum += tresca(forces[c]) * area_of(mesh.nodes, mesh.cells[c]);
  return 1e-5 * 12 * sum /
         (plate.mass().value_or(1) * std::pow(box_around(mesh.nodes).diagonal(), 2));
}

void add_frequencies(const Plate& plate, Field field, const ModeOptions& options,
                     const Settings& settings, Results& results) {
  const bool prestressed = options.prestress && field == bending;
  const std::vector<Triple> forces = prestressed
                                         ? prestress_of(plate, options.load_case, settings, results)
                                         : std::vector<Triple>{};
  settings.progress(fmt::format("Assembling {}", field_names[field]));
  Stopwatch watch;
  const FieldSystem system(plate, field, Pinning::leave_free);
  const BlockMatrix mass = system.mass(options.lumped);
  results.timings.assemble += watch.lap();
  // A free plate may be meant; a loose piece, as merged holes can leave, hardly is.
  const FreeMotions& free = system.free_motions();
  if (!free.all().empty() && std::ranges::max(pieces_of(plate.mesh())) > 0) {
    results.warnings.push_back({"free-motion", free.describe(free.all()) +
                                                   ". Each such motion is a mode of frequency 0."});
  }

  EigenRequest request{
      .n_modes = options.count, .trust_mass = true, .most_zeros = count_of(free.all())};
  if (request.most_zeros > 0) request.zero_band = tilt_error(plate, forces);
  if (options.range)
    request.range = {std::pow(2 * pi * options.range->low, 2),
                     std::pow(2 * pi * options.range->high, 2)};
  const std::size_t first = results.modes.size();
  const EigenSolution solution = add_modes(system, forces, mass, request, settings, results);
  if (solution.has_negative) {
    throw NumericalError(
        "{}", prestressed
                  ? "the prestress is past buckling, so the plate has no natural frequencies. "
                    "Run a buckling analysis for the factor, and reduce the loads."
                  : spoilt_by_rounding);
  }
  const std::span<Mode> modes = std::span(results.modes).subspan(first);
  add_mass_shares(system, mass, solution, modes);
  for (Mode& mode : modes) mode.value = std::sqrt(mode.value) / (2 * pi);
}

}  // namespace

std::vector<Triple> prestress_of(const Plate& plate, Index load_case, const Settings& settings,
                                 Results& results) {
  Stopwatch watch;
  const LoadCase& loads = plate.model().load_cases[load_case];
  if (std::ranges::any_of(loads.loads, [](const Load& load) { return acts_on(load, bending); })) {
    results.warnings.push_back({"load-unused",
                                "only in-plane loads stress the plate in this analysis; those that "
                                "bend it play no part."});
  }
  const std::vector<Loading> loading{loading_of(plate, loads)};
  const StaticSystem problem(plate, membrane, loading);
  results.timings.assemble += watch.lap();
  const std::vector<double> solution = solve_static(problem, settings, results);
  results.timings.solve += watch.lap();
  StaticResult balance;
  add_reactions(problem.system, problem.loads[0], solution, balance);
  const std::vector<double> moved = problem.system.displacements(solution);
  std::vector<Triple> forces = membrane_forces(plate, loading[0], moved);

  // Rounding scales with the forces that the displacements would need if nothing cancelled.
  double farthest = 0;
  for (std::size_t k = 0; k < moved.size(); k += 3)
    farthest = std::max(farthest, norm({moved[k], moved[k + 1]}));
  const double strain = farthest / box_around(plate.mesh().nodes).diagonal();
  for (Index c = 0; c < count_of(forces); ++c) {
    const double noise = 1e-8 * strain * plate.section_of(c).young * plate.section_of(c).thickness;
    if (least_force(forces[c]) >= 0 || least_force(forces[c]) < -noise) continue;
    forces[c][0] += 2 * noise;
    forces[c][1] += 2 * noise;
  }
  results.timings.recover += watch.lap();
  return forces;
}

Results run_modal(const Plate& plate, const ModeOptions& options, const Settings& settings) {
  Results results;
  for (const Field field : both_fields) {
    if (options.fields[field]) add_frequencies(plate, field, options, settings, results);
  }
  std::ranges::stable_sort(results.modes, {}, &Mode::value);
  if (const Index n_spare = count_of(results.modes) - options.count;
      !options.range && n_spare > 0) {
    results.modes.resize(options.count);
    results.sturm = {results.sturm.expected - n_spare, results.sturm.found - n_spare};
  }
  return results;
}

Results run_buckling(const Plate& plate, const ModeOptions& options, const Settings& settings) {
  Results results;
  std::vector<Triple> forces = prestress_of(plate, options.load_case, settings, results);
  if (std::ranges::any_of(forces, [](const Triple& n) { return least_force(n) < 0; })) {
    Stopwatch watch;
    // Moving along z strains nothing and does no work, so it may be pinned; tilting may not.
    const FieldSystem system(plate, bending, Pinning::pin_free_motions);
    std::vector<FreeMotion> tilts = system.free_motions().all();
    std::erase_if(tilts, [](const FreeMotion& motion) {
      return pair_of(bending, motion.amounts) == Point{};
    });
    if (!tilts.empty()) {
      throw NumericalError("{}, so it has no buckling load. Add a support that {}.",
                           system.free_motions().describe(tilts), tilts.front().mend);
    }
    for (Triple& n : forces) n = {-n[0], -n[1], -n[2]};
    const BlockMatrix softening = system.geometric_stiffness(forces);
    results.timings.assemble += watch.lap();
    const EigenRequest request{
        .kind = EigenRequest::Kind::buckling, .n_modes = options.count, .most_zeros = 0};
    if (add_modes(system, {}, softening, request, settings, results).has_negative)
      throw NumericalError("{}", spoilt_by_rounding);
    std::ranges::stable_sort(results.modes, {}, &Mode::value);
  }
  if (results.modes.empty()) {
    results.warnings.push_back({"no-buckling",
                                "these loads cannot buckle the plate, however large: they hardly "
                                "compress it. Check their signs."});
  }
  return results;
}

}  // namespace perfora
