// A free plate has no static solution, so its stiffness is shifted to K + σM, and each mode makes
// up for that. One more vector stands for all the modes that are left out: without it, a mode just
// past four times the frequency would be taken as static, which is 6% too little.
#include "plate/analysis/harmonic/basis.hpp"

#include "core/machine.hpp"
#include "core/stopwatch.hpp"
#include "plate/analysis/eigen/vibration.hpp"
#include "plate/analysis/equilibrium.hpp"
#include "plate/analysis/prestress.hpp"
#include "plate/analysis/static_reading.hpp"
#include "plate/stress/patterns/tile_states.hpp"
#include "solvers/matrix/vectors.hpp"

namespace perfora {
namespace {

using Vector = std::vector<double>;

Vector times(const BlockMatrix& matrix, In x) {
  Vector y(x.size());
  multiply(matrix, x, y);
  return y;
}

// The basis of one system. Its `x` are in the nodes' axes, and its `moved` in the plate's.
class SystemBasis {
 public:
  SystemBasis(const PlateSystem& system, const Prestress* prestress, EigenSolution modes)
      : system_(system),
        modes_(std::move(modes)),
        mass_(system.terms().assemble(Property::mass)),
        matrix_(prestress == nullptr ? system.stiffness() : system.stiffness_under(*prestress)) {
    constexpr double shift_share =
        1e-3;  // of the highest eigenvalue, so small beside those left out
    if (prestress != nullptr)
      geometric_ = system.terms().assemble(Property::geometric_stiffness, prestress);
    if (system.free_motions().all().empty()) return;
    shift_ = shift_share * modes_.values.back();
    add_multiple(matrix_.value, shift_, system.mass(false).value);
  }

  void add_to(Basis& basis, const Settings& settings, Results& results) {
    try {
      CheckedSolver solver(settings.solver, matrix_, system_.hints(settings.memory_limit));
      solve_static_state(solver, basis.loading, basis.states.front());
      for (Index k = 0; k < count_of(modes_.values); ++k)
        basis.states.push_back(state_of(modes_.vector(k), modes_.values[k]));
      add_remainder(solver, basis);
      results.solves.push_back(solver.record());
    } catch (const NumericalError& error) {
      throw system_.explained(error);
    }
    results.solves.back().field = system_.numbering().name();
    std::ranges::move(warnings_of(results.solves.back()), std::back_inserter(results.warnings));
  }

 private:
  // Adds the forces that the system's own stiffness leaves out: (ω²M − Kg) times the motion.
  Actions with_inertia(Actions actions, double omega_squared, In moved) const {
    add_multiple(actions.loads, omega_squared, times(mass_, moved));
    if (geometric_) add_multiple(actions.loads, -1, times(*geometric_, moved));
    return actions;
  }

  // M times a motion, as a right-hand side.
  Vector momentum_of(In moved) const {
    Vector momentum = times(mass_, moved);
    system_.restraint().to_node_axes(momentum);
    system_.restraint().zero_held(momentum);
    return momentum;
  }

  void solve_static_state(CheckedSolver& solver, const Loading& loading, BasisState& state) {
    const Actions actions = system_.actions_of(loading);
    on_tiles_ = actions.on_tiles;
    Vector x(actions.loads.size());
    const Vector imposed = system_.displacements(x, actions);
    const Vector of_all = system_.right_hand_side(with_inertia(actions, -shift_, imposed));
    solver.solve(of_all, x);
    const Vector moved = system_.displacements(x, actions);
    StaticResult& balance = state.balance;
    const StaticResult before = balance;
    take_solution(system_, with_inertia(actions, -shift_, moved), x, state.state, balance,
                  shift_ > 0 ? Check::nothing : Check::balance);
    // On a free plate the loads are balanced by inertia, and only the residual checks the solve.
    if (shift_ > 0) balance.imbalance = before.imbalance;
    const LoadSum loads = sum_of_loads(system_.terms(), actions.loads);
    balance.load_size = std::max(balance.load_size, loads.size);
    balance.applied = loads.resultant;
    add_scaled(balance.applied.force, 1, before.applied.force);
    add_scaled(balance.applied.moment, 1, before.applied.moment);

    of_static_ = momentum_of(moved);
    const Vector of_loads = system_.right_hand_side({.loads = actions.loads, .share = 0});
    if (of_loads != of_all) solver.solve(of_loads, x);
    of_loaded_ = momentum_of(system_.mode_shape(x));
  }

  // A mode is the static solution under its own inertia, which gives its reactions.
  BasisState state_of(In x, double omega_squared) const {
    BasisState mode{.participation = {std::sqrt(omega_squared), shift_, inner(x, of_static_),
                                      inner(x, of_loaded_)}};
    const Actions none{.loads = Vector(x.size()), .share = 0, .on_tiles = on_tiles_};
    take_solution(system_, with_inertia(none, omega_squared, system_.mode_shape(x)), x, mode.state,
                  mode.balance, Check::nothing);
    const FreeMotions& free = system_.free_motions();
    if (omega_squared == 0 && !free.all().empty()) mode.freedom = free.describe(free.all());
    return mode;
  }

  // The part of a vector that the modes span, from M times that vector.
  Vector in_modes(In momentum) const {
    Vector part(momentum.size());
    for (Index k = 0; k < count_of(modes_.values); ++k)
      add_multiple(part, inner(modes_.vector(k), momentum), modes_.vector(k));
    return part;
  }

  // The deflection under that inertia of the static solution which no mode takes up.
  void add_remainder(CheckedSolver& solver, Basis& basis) const {
    constexpr double speck = 1e-12;  // of a squared size; the modes are no more exact
    const auto momentum_in_axes = [&](In x) { return momentum_of(system_.mode_shape(x)); };
    Vector left = of_static_;
    add_multiple(left, -1, momentum_in_axes(in_modes(of_static_)));
    if (inner(left, left) <= speck * inner(of_static_, of_static_)) return;
    Vector x(left.size());
    solver.solve(left, x);
    add_multiple(x, -1, in_modes(momentum_in_axes(x)));
    const double size = std::sqrt(inner(x, momentum_in_axes(x)));
    for (double& entry : x) entry /= size;
    const double omega_squared = inner(x, times(matrix_, x)) - shift_;
    if (omega_squared > modes_.values.back()) basis.states.push_back(state_of(x, omega_squared));
  }

  const PlateSystem& system_;
  EigenSolution modes_;
  BlockMatrix mass_;  // these two without the supports
  std::optional<BlockMatrix> geometric_;
  BlockMatrix matrix_;  // K + Kg + σM
  double shift_ = 0;
  Vector of_static_;  // momenta
  Vector of_loaded_;
  LoadsOnTiles on_tiles_;
};

EigenSolution modes_for_response(const PlateSystem& system, const Prestress* prestress,
                                 const ModeOptions& options, const Settings& settings,
                                 Results& results) {
  const Results before = results;
  try {
    EigenSolution modes = add_frequencies(system, prestress, options, settings, results);
    if (!modes.values.empty() && modes.values.back() > 0) return modes;
  } catch (const InputError& error) {
    throw InputError("analysis: the response needs every mode up to {:.5g} Hz, but {}",
                     options.range.value_or(FrequencyRange{}).high, error.what());
  }
  const Timings spent = std::exchange(results, before).timings;
  results.timings = spent;
  return add_frequencies(system, prestress, {.count = count_of(system.free_motions().all()) + 1},
                         settings, results);
}

// Under a prestress of its own load case, the supports' movements belong to that and are steady.
Loading varying_loads(const Plate& plate, const ModeOptions& options) {
  Loading loading = loading_of(plate, plate.model().load_cases.front());
  if (options.load_case == 0) return loading;
  const std::vector<Support>& supports = plate.model().supports;
  loading.settlements.resize(supports.size());
  for (std::size_t s = 0; s < supports.size(); ++s) {
    for (int c = 0; c < count_of(supports[s].fix); ++c) {
      std::optional<double>& by = loading.settlements[s][c];
      if (supports[s].movement(c) != 0) by = by.value_or(0) - supports[s].movement(c);
    }
  }
  return loading;
}

// A mode bears none of the loads, but its stresses are fitted along the same stretches of edge.
Loading without_loads(const Loading& loading) {
  Loading none{.on_tiles = loading.on_tiles};  // of which it takes no share
  for (const EdgeLoad& load : loading.on_edges)
    none.on_edges.push_back({load.edges, [](const Edge&, Point, Point) { return LineLoad{}; }});
  return none;
}

// Every stress of a harmonic run comes from here.
void recover_basis(const Plate& plate, const Sites& sites, Basis& basis) {
  const Loading none = without_loads(basis.loading);
  const auto recover = [&](BasisState& own, const Loading& loading) {
    PerField<FieldSupports> supports;
    for (const Field field : both_fields) {
      if (!own.state.displacement[field].empty()) supports[field] = basis.supports[field];
    }
    own.state.share_on_tiles = &loading == &none ? 0 : 1;
    recover_stresses(plate, sites, supports, loading, own.state);
    own.beam_ends = beam_ends(plate, loading, own.state);
  };
  // The static state goes alone: it may have formulas, and it makes what the tiles share.
  recover(basis.states.front(), basis.loading);
  in_parallel(count_of(basis.states) - 1, [&](Index k) { recover(basis.states[k + 1], none); });
  for (const auto& tiles : basis.states.front().state.tiles) tiles->require_enough_shapes(0);
}

// Rounding gives a speck of force to a rigid motion that the loads leave alone. At a low frequency
// that would grow without limit, so such a motion is only taken out of the static solution.
void still_unloaded_motions(Basis& basis) {
  constexpr double speck = 1e-7;
  double largest = 0;
  for (const BasisState& own : basis.states)
    largest = std::max(largest, std::abs(own.participation.force()));
  for (BasisState& own : std::span(basis.states).subspan(1)) {
    Participation& part = own.participation;
    if (part.omega > 0) continue;
    if (std::abs(part.force()) <= speck * largest) part.shift = 0;
    if (part.shift > 0) basis.drift = own.freedom;
  }
}

}  // namespace

// Damping acts on the motion relative to the supports.
std::vector<Amplitude> Basis::weights(double frequency, double damping) const {
  const double omega = 2 * pi * frequency;
  std::vector<Amplitude> weights = {1};
  for (const BasisState& mode : std::span(states).subspan(1)) {
    const Participation& part = mode.participation;
    const double loss = 2 * damping * part.omega * omega;
    const Amplitude force((part.shift + omega * omega) * part.in_static, -loss * part.in_loaded);
    const Amplitude stiffness(part.omega * part.omega - omega * omega, loss);
    weights.push_back(part.omega == 0 && part.shift == 0 ? -part.in_static : force / stiffness);
  }
  return weights;
}

Basis make_basis(const Plate& plate, const Sites& sites, const ModeOptions& options,
                 const Settings& settings, Results& results) {
  constexpr std::size_t bytes_a_state = 200;  // at each node
  Prestressing before;
  if (options.prestress) before = solve_prestress(plate, options.load_case, settings);
  results = std::move(before.results);
  // Without a load case of its own, the prestress leaves the bending loads to vary.
  if (options.load_case == 0)
    std::erase_if(results.warnings, [](const Warning& one) { return one.code == "load-unused"; });

  Basis basis{.states = std::vector<BasisState>(1), .loading = varying_loads(plate, options)};
  for (const Fields fields : systems_for(plate.model(), options.fields)) {
    const Prestress* prestress = options.prestress && fields[bending] ? &before.prestress : nullptr;
    settings.progress("Assembling");
    Stopwatch watch;
    const PlateSystem system(plate, fields, Pinning::leave_free);
    results.timings.assemble += watch.lap();
    EigenSolution modes = modes_for_response(system, prestress, options, settings, results);
    const std::size_t n_states = basis.states.size() + modes.values.size();
    require_memory(fmt::format("the response of {} modes", n_states - 1),
                   bytes_a_state * n_states * plate.n_nodes(), settings.memory_limit);
    watch.lap();
    SystemBasis(system, prestress, std::move(modes)).add_to(basis, settings, results);
    results.timings.solve += watch.lap();
    for (const Field field : system.numbering().fields())
      basis.supports[field] = system.terms().supports()[field];
  }
  finish_frequencies(before.depends_on_mesh, results);
  still_unloaded_motions(basis);
  settings.progress("Recovering stresses");
  const Stopwatch watch;
  recover_basis(plate, sites, basis);
  results.timings.recover += watch.seconds();
  return basis;
}

}  // namespace perfora
