#include "plate/analysis/nonlinear/minimizer.hpp"

#include "solvers/matrix/vectors.hpp"

#include <deque>

namespace perfora {
namespace {

// Past these the plate is taken to have no equilibrium. Von Kármán's theory is long out by a slope
// of 1, and the hardest plates that were tried took under 100 iterations.
constexpr double steepest_slope = 1;
constexpr Index most_iterations = 300;

// With the negative principal values set to 0, or else to their magnitudes.
Triple without_compression(const Triple& n, double negative_factor = 0) {
  const double mean = (n[0] + n[1]) / 2;
  const Point deviator{(n[0] - n[1]) / 2, n[2]};
  const double radius = norm(deviator);
  const auto kept = [&](double value) { return value >= 0 ? value : -negative_factor * value; };
  const double high = kept(mean + radius);
  const double low = kept(mean - radius);
  const Point rest = radius > 0 ? (high - low) / (2 * radius) * deviator : Point{};
  return {(high + low) / 2 + rest.x, (high + low) / 2 - rest.x, rest.y};
}

double along_slope(const Triple& n, Point a) {
  return n[0] * a.x * a.x + n[1] * a.y * a.y + 2 * n[2] * a.x * a.y;
}

// The last few steps s, and the changes y of the gradient over them.
class StepMemory {
 public:
  using Vector = std::vector<double>;

  void add(Vector step, Vector change) {
    constexpr std::size_t most_pairs = 10;
    const double curvature = inner(step, change);
    if (!(curvature > 0)) return;
    if (pairs_.size() == most_pairs) pairs_.pop_front();
    pairs_.push_back({std::move(step), std::move(change), curvature});
  }

  // Nocedal's two loops, round a solve with the starting matrix.
  Vector direction(const Vector& gradient, const std::function<Vector(Vector)>& solve) const {
    Vector v = multiple_of(-1, gradient);
    std::vector<double> amounts(pairs_.size());
    for (Index k = count_of(pairs_) - 1; k >= 0; --k) {
      amounts[k] = inner(pairs_[k].step, v) / pairs_[k].curvature;
      add_multiple(v, -amounts[k], pairs_[k].change);
    }
    v = solve(std::move(v));
    for (Index k = 0; k < count_of(pairs_); ++k)
      add_multiple(v, amounts[k] - inner(pairs_[k].change, v) / pairs_[k].curvature,
                   pairs_[k].step);
    return v;
  }

 private:
  struct Pair {
    Vector step;
    Vector change;
    double curvature = 0;
  };
  std::deque<Pair> pairs_;
};

// A tilt changes the stretching of a deflected plate, so it cannot be pinned as in a linear run.
void refuse_free_tilt(const FreeMotions& free) {
  const std::vector<FreeMotion> tilts = free.tilts();
  if (tilts.empty()) return;
  throw NumericalError("{}, which large deflection cannot allow. Add a support that {}.",
                       free.describe(tilts), tilts.front().mend);
}

}  // namespace

double greatest_slope(const Deflected& state, In imperfection) {
  const std::vector<double>& d = state.moved[bending];
  double greatest = 0;
  for (std::size_t k = 0; k < d.size(); k += 3) {
    Point rotation{d[k + 1], d[k + 2]};
    if (!imperfection.empty()) rotation += {imperfection[k + 1], imperfection[k + 2]};
    if (!(norm(rotation) <= greatest)) greatest = norm(rotation);  // and so keeps a NaN
    if (std::isnan(greatest)) break;
  }
  return greatest;
}

Minimizer::Linear::Linear(const Plate& plate, Field field, const Loading& loading,
                          const Touching& touching)
    : system(plate, only(field), Pinning::pin_free_motions, Rows::all, {touching}),
      actions(system.actions_of(loading)),
      free_loads(system.mode_shape(system.right_hand_side(actions))),
      imposed(system.displacements(Vector(free_loads.size()), actions)) {
  system.free_motions().require_balance(actions.loads, loading.name);
}

Minimizer::Vector Minimizer::Linear::in_node_axes(Vector vector) const {
  system.restraint().to_node_axes(vector);
  return vector;
}

Minimizer::Vector Minimizer::Linear::free_part(Vector vector) const {
  return system.mode_shape(in_node_axes(std::move(vector)));
}

Minimizer::Vector Minimizer::Linear::times_stiffness(Vector moved) const {
  Vector forces(moved.size());
  multiply(system.stiffness(), in_node_axes(std::move(moved)), forces);
  return system.mode_shape(forces);
}

std::vector<Minimizer::Vector> Minimizer::Linear::solve(std::vector<Vector> forces) {
  Vector rhs;
  for (Vector& one : forces) {
    system.restraint().to_node_axes(one);
    system.restraint().zero_held(one);
    rhs.insert(rhs.end(), one.begin(), one.end());
  }
  Vector solutions(rhs.size());
  solver->apply(rhs, solutions);
  const std::size_t n = imposed.size();
  for (std::size_t k = 0; k < forces.size(); ++k)
    forces[k] = system.mode_shape(In(solutions).subspan(k * n, n));
  return forces;
}

Minimizer::Minimizer(const Plate& plate, const Loading& loading, const Stretching& stretching,
                     const Settings& settings, const Touching& touching)
    : plate_(plate),
      stretching_(stretching),
      settings_(settings),
      areas_(areas_of_elements(plate.mesh())) {
  for (const Field field : both_fields) {
    Linear& own = fields_[field].emplace(plate, field, loading, touching);
    if (field == bending) refuse_free_tilt(own.system.free_motions());
    try {
      own.solver.emplace(settings.solver, own.system.stiffness(),
                         own.system.hints(settings.memory_limit / 2));
    } catch (const NumericalError& error) {
      throw own.system.explained(error);
    }
    own.solver->require_direct("large deflection");
  }
  Linear& bent = *fields_[bending];
  Actions unloaded = bent.actions;
  std::ranges::fill(unloaded.loads, 0);
  moved_by_supports_ =
      bent.solve({bent.system.mode_shape(bent.system.right_hand_side(unloaded))})[0];
  add_multiple(moved_by_supports_, 1, bent.imposed);
  factored_tension_.in_cells.resize(areas_.size());
}

void Minimizer::load(Deflected& state, double share) {
  Vector& d = state.moved[bending];
  d.resize(moved_by_supports_.size());
  add_multiple(d, share - state.share, moved_by_supports_);
  d = fields_[bending]->free_part(std::move(d));
  add_multiple(d, share, fields_[bending]->imposed);
  state.share = share;

  Linear& plane = *fields_[membrane];
  state.moved[membrane].resize(d.size());
  Vector forces = multiple_of(share, plane.free_loads);
  add_multiple(forces, -1, stretching_.forces(state).nodal[membrane]);
  state.moved[membrane] = plane.solve({std::move(forces)})[0];
  add_multiple(state.moved[membrane], share, plane.imposed);
}

// dᵀ Kg(N⁺) d, from each cell's mean slope. M is factored again once the tension has changed by as
// much as half of what M makes of the deflection.
double Minimizer::tension_energy(const Stretching::Forces& forces) {
  Prestress tension = forces.mean;
  double now = 0;
  double then = 0;
  double change = 0;
  for (Index c = 0; c < count_of(areas_); ++c) {
    const double area = areas_[c].area;
    const Point slope = forces.mean_slopes[c];
    Triple difference = tension.in_cells[c] = without_compression(tension.in_cells[c]);
    add_scaled(difference, -1, factored_tension_.in_cells[c]);
    now += area * along_slope(tension.in_cells[c], slope);
    then += area * along_slope(factored_tension_.in_cells[c], slope);
    change += area * along_slope(without_compression(difference, 1), slope);
  }
  if (change > (bending_energy_ + std::min(now, then)) / 2) {
    for (double& force : tension.in_beams) force = std::max(force, 0.0);
    stiffened_ = {};
    stiffened_ = system(bending).stiffness_under(tension);
    fields_[bending]->solver->refactor(stiffened_);
    factored_tension_ = std::move(tension);
  }
  return now;
}

Minimizer::Gradient Minimizer::gradient_at(const Deflected& state) {
  const Linear& bent = *fields_[bending];
  Stretching::Forces forces = stretching_.forces(state);
  Vector residual = bent.times_stiffness(state.moved[bending]);
  bending_energy_ = inner(residual, state.moved[bending]);
  if (largest_entry(moved_by_supports_) > 0) {  // which may be a rigid motion, and cost nothing
    Vector own = state.moved[bending];
    add_multiple(own, -state.share, moved_by_supports_);
    bending_energy_ = inner(bent.times_stiffness(own), own);
  }
  add_multiple(residual, -state.share, bent.free_loads);
  add_multiple(residual, 1, rounding_forces_);
  add_multiple(residual, 1, bent.free_part(std::move(forces.nodal[bending])));
  return {std::move(residual), bending_energy_ + tension_energy(forces)};
}

// The membrane follows by α q₁ + α² q₂. With g = Lᵀ e, its balance makes each product of the
// changes of strain a sum of terms that are at hand.
Minimizer::Line Minimizer::line_along(const Deflected& state, const Vector& p, double slope) {
  const Stretching::Line terms = stretching_.along(state, p);
  Line line;
  line.membrane_steps = fields_[membrane]->solve(
      {multiple_of(-1, terms.first[membrane]), multiple_of(-1, terms.second[membrane])});
  const Vector& q1 = line.membrane_steps[0];
  const Vector& q2 = line.membrane_steps[1];
  const double s11 = inner(q1, terms.first[membrane]) + 2 * inner(p, terms.first[bending]) +
                     inner(p, fields_[bending]->times_stiffness(p)) + terms.e11;
  const double s12 =
      inner(q1, terms.second[membrane]) + inner(p, terms.second[bending]) + terms.e12;
  const double s22 = inner(q2, terms.second[membrane]) + terms.e22;
  line.energy = {{slope, s11 + 2 * terms.e2s, 3 * s12, 2 * s22}};
  return line;
}

// Goes to the nearest minimum along the line, and returns its α.
double Minimizer::move(Deflected& state, const Vector& p, const Line& line) const {
  const std::optional<double> alpha = line.energy.nearest_minimum();
  if (!alpha) throw NoEquilibrium("the deflection grows without limit");
  add_multiple(state.moved[bending], *alpha, p);
  add_multiple(state.moved[membrane], *alpha, line.membrane_steps[0]);
  add_multiple(state.moved[membrane], *alpha * *alpha, line.membrane_steps[1]);
  return *alpha;
}

Index Minimizer::minimise(Deflected& state, double tolerance) {
  // Rounding may keep the tolerance out of reach. Below this the answer has five digits, and a few
  // iterations that gain nothing end the search.
  constexpr double near_floor = 1e-10;
  constexpr Index most_idle = 6;
  // A passing iterate may be steeper than the equilibrium.
  constexpr double runaway_slope = 3 * steepest_slope;
  StepMemory memory;
  const auto solve = [&](Vector forces) { return fields_[bending]->solve({std::move(forces)})[0]; };
  Gradient gradient = gradient_at(state);
  double best = HUGE_VAL;
  Index n_idle = 0;
  for (Index iteration = 0; iteration < most_iterations; ++iteration) {
    const Vector p = memory.direction(gradient.residual, solve);
    const double gain = -inner(gradient.residual, p);
    n_idle = gain < best / 2 ? 0 : n_idle + 1;
    best = std::min(best, gain);
    const bool at_floor = n_idle >= most_idle && gain <= near_floor * gradient.energy;
    const bool is_speck =
        largest_entry(p, 3) < near_floor * near_floor * plate_.model().thickness * state.share;
    if (gain <= tolerance * gradient.energy || at_floor || (is_speck && iteration > 0)) {
      if (greatest_slope(state, stretching_.imperfection()) <= steepest_slope) return iteration;
      break;
    }
    settings_.progress(fmt::format("Large deflection: {:.1f}% of the load, iteration {}",
                                   100 * state.share, iteration + 1));
    const double alpha = move(state, p, line_along(state, p, -gain));
    if (!(greatest_slope(state, stretching_.imperfection()) <= runaway_slope)) break;
    Gradient next = gradient_at(state);
    Vector change = next.residual;
    add_multiple(change, -1, gradient.residual);
    // The first step mostly rescales the shape, and says little of the curvature at its end.
    if (iteration > 0) memory.add(multiple_of(alpha, p), std::move(change));
    gradient = std::move(next);
  }
  if (greatest_slope(state, stretching_.imperfection()) <= steepest_slope)
    throw NoEquilibrium("the deflection does not settle in {} iterations", most_iterations);
  throw NoEquilibrium("the slope passes {}", steepest_slope);
}

// The tangent stiffness, with the membrane kept in balance.
Minimizer::Vector Minimizer::times_tangent(const Deflected& state, const Vector& p) {
  Nodal change{Vector(p.size()), p};
  change[membrane] = fields_[membrane]->solve(
      {multiple_of(-1, stretching_.change_of_forces(state, change)[membrane])})[0];
  Vector forces = fields_[bending]->free_part(stretching_.change_of_forces(state, change)[bending]);
  add_multiple(forces, 1, fields_[bending]->times_stiffness(p));
  return forces;
}

// Conjugate gradients on the tangent, under a random load. They cannot shrink an unstable mode's
// share of the residual without meeting a direction of negative energy.
bool Minimizer::leave_if_unstable(Deflected& state) {
  constexpr double stable_reduction = 1e-6;  // tells 0.99999 of a buckling load from 1.00001
  Linear& bent = *fields_[bending];
  Vector residual = bent.system.mode_shape(random_load(bent.system.stiffness()));
  Vector p = bent.solve({residual})[0];
  double size = inner(residual, p);
  const double small = stable_reduction * stable_reduction * size;
  for (Index iteration = 0; iteration < most_iterations && size > small; ++iteration) {
    const Vector forces = times_tangent(state, p);
    const double curvature = inner(p, forces);
    if (curvature <= 0) {
      if (inner(gradient_at(state).residual, p) > 0) p = multiple_of(-1, std::move(p));
      move(state, p, line_along(state, p, 0));
      return true;
    }
    add_multiple(residual, -size / curvature, forces);
    const Vector z = bent.solve({residual})[0];
    const double previous = std::exchange(size, inner(residual, z));
    p = multiple_of(size / previous, std::move(p));
    add_multiple(p, 1, z);
  }
  if (size <= small) return false;
  throw NoEquilibrium("its stability could not be decided in {} iterations", most_iterations);
}

bool Minimizer::is_barrier_between(const Deflected& earlier, const Deflected& later) {
  Vector p = later.moved[bending];
  add_multiple(p, -1, earlier.moved[bending]);
  add_multiple(p, earlier.share - later.share, moved_by_supports_);
  return line_along(earlier, fields_[bending]->free_part(std::move(p)), 0)
      .energy.falls_before_one();
}

void Minimizer::allow_for_rounding(const Deflected& state) {
  const Linear& bent = *fields_[bending];
  const Vector free = bent.free_part(state.moved[bending]);
  rounding_forces_ = bent.free_part(bent.system.terms().internal_forces(free));
  add_multiple(rounding_forces_, -1, bent.times_stiffness(free));
}

Actions Minimizer::true_actions(Field field, double share) const {
  Actions actions = fields_[field]->actions;
  actions.loads = multiple_of(share, std::move(actions.loads));
  actions.share = share;
  return actions;
}

PerField<Minimizer::AsLinear> Minimizer::as_linear(const Deflected& state) const {
  const Nodal forces = stretching_.forces(state).nodal;
  PerField<AsLinear> linear;
  for (const Field field : both_fields) {
    linear[field] = {true_actions(field, state.share),
                     fields_[field]->in_node_axes(state.moved[field])};
    Actions& actions = linear[field].actions;
    actions.from_slopes = multiple_of(-1, forces[field]);
    add_multiple(actions.loads, 1, actions.from_slopes);
  }
  return linear;
}

PerField<SolveRecord> Minimizer::checked_records(const Deflected& state) const {
  // The minimum is found to some eight digits, where a direct solve has sixteen.
  constexpr double most_backward_error = 1e-8;
  const PerField<AsLinear> linear = as_linear(state);
  PerField<SolveRecord> records;
  for (const Field field : both_fields) {
    const PlateSystem& own = system(field);
    SolveRecord& record = records[field] = fields_[field]->solver->record();
    record.residual = true_residual(own.stiffness(), own.right_hand_side(linear[field].actions),
                                    linear[field].solution);
    if (record.residual.backward_error < most_backward_error) continue;
    throw NumericalError(
        "in {}, the deflected plate is left with a residual of {:.1e} and a backward error of "
        "{:.1e}. Look for slivers of material, or use Mindlin's theory.",
        field_names[field], record.residual.relative, record.residual.backward_error);
  }
  return records;
}

}  // namespace perfora
