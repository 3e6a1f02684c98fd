#include "plate/analysis/nonlinear/load_path.hpp"

#include "plate/analysis/contact/contact.hpp"
#include "plate/analysis/nonlinear/imperfection.hpp"

namespace perfora {
namespace {

// Shares of the energy, and so the squares of those of the deflection.
constexpr double tolerance_on_the_way = 1e-8;
constexpr double tolerance_at_the_end = 1e-16;

// A plate can have several stable states, and eight steps find the one that 32 do. Where it snaps
// or gives way, the step is halved to place that.
constexpr double even_step = 1.0 / 8;
constexpr double shortest_step = 1.0 / 256;

}  // namespace

LoadPath::LoadPath(const Plate& plate, Index load_case, const LargeDeflection& options,
                   const Settings& settings)
    : plate_(plate),
      settings_(settings),
      loading_(loading_of(plate, plate.model().load_cases[load_case])),
      stretching_(std::make_shared<Stretching>(
          plate, loading_, imperfection_of(plate, options, load_case, settings))) {
  touch(find_contact(plate, loading_, settings));
}

void LoadPath::touch(const Touching& touching) {
  if (minimizer_ && touching == touching_) return;
  touching_ = touching;
  minimizer_.emplace(plate_, loading_, *stretching_, settings_, touching_);
}

// A flat plate under transverse loads alone has one equilibrium, whatever the steps.
bool LoadPath::may_buckle_or_snap() const {
  const Model& model = plate_.model();
  const auto moves_in_plane = [](const Support& support) {
    return std::ranges::any_of(std::array{u, v, rz, un, ut},
                               [&](Component c) { return support.movement(c) != 0; });
  };
  const std::vector<double> loads = minimizer_->true_actions(membrane, 1).loads;
  return !stretching_->imperfection().empty() || !loading_.settlements.empty() ||
         !loading_.free_strain[bending].empty() ||
         std::ranges::any_of(model.supports, moves_in_plane) ||
         std::ranges::any_of(loads, [](double load) { return load != 0; });
}

// Minimises, and lets go or takes hold at the supports that only push, until those stay as they
// are.
Index LoadPath::settle(double tolerance) {
  Index iterations = 0;
  ContactUpdates updates;
  while (true) {
    iterations += minimizer_->minimise(state_, tolerance);
    if (!has_contacts(plate_.model())) return iterations;
    const PerField<Minimizer::AsLinear> linear = minimizer_->as_linear(state_);
    Touching next = touching_;
    for (const Field field : both_fields)
      updates.revise(minimizer_->system(field), linear[field].actions, linear[field].solution,
                     next);
    if (next == touching_) return iterations;
    updates.begin_round(touching_, next);
    touch(next);
    minimizer_->load(state_, state_.share);
  }
}

LoadPath::Step LoadPath::step_to(double share, bool tests_stability) {
  constexpr int most_escapes = 20;  // each to a lower energy, and seldom more than two
  minimizer_->load(state_, share);
  Step step{settle(tolerance_on_the_way)};
  for (int escape = 0; escape < most_escapes; ++escape) {
    if (share == 1) {
      minimizer_->allow_for_rounding(state_);
      minimizer_->load(state_, share);
      step.iterations += settle(tolerance_at_the_end);
    }
    if (!tests_stability || !minimizer_->leave_if_unstable(state_)) return step;
    step.buckled = true;
    step.iterations += settle(tolerance_on_the_way);
  }
  throw NoEquilibrium("each state that it finds is unstable");
}

void LoadPath::nudge() {
  constexpr double slight_share = 1e-7;
  minimizer_->load(state_, slight_share);
  minimizer_->minimise(state_, tolerance_on_the_way);
}

void LoadPath::warn_of_buckling(double from) {
  warnings_.push_back(
      {"buckled",
       fmt::format(
           "the plate buckles between {:.3g}% and {:.3g}% of the load. The side that it takes "
           "is arbitrary; an imperfection chooses one.",
           100 * from, 100 * state_.share)});
}

void LoadPath::follow(const std::function<void(Index iterations)>& at_step) {
  state_ = {};
  minimizer_->load(state_, 0);
  if (!may_buckle_or_snap()) follow_in_long_steps(at_step);
  follow_in_even_steps(at_step);
}

// The steps only draw the curve, which bends most near its start. But a stiffener off the mid-plane
// is compressed, or compresses the plate, so then each is tested. This stops before one that fails.
void LoadPath::follow_in_long_steps(const std::function<void(Index)>& at_step) {
  const bool has_ribs = couples_fields(plate_.model());
  for (const double share : {1.0 / 9, 4.0 / 9, 1.0}) {
    const Deflected before = state_;
    const Touching touched = touching_;
    std::optional<Step> step;
    try {
      step = step_to(share, has_ribs || share == 1);
    } catch (const NoEquilibrium&) {
      step.reset();
    }
    if (!step || (has_ribs && (step->buckled || minimizer_->is_barrier_between(before, state_)))) {
      state_ = before;
      touch(touched);
      return;
    }
    if (step->buckled) warn_of_buckling(0);
    at_step(step->iterations);
  }
}

void LoadPath::follow_in_even_steps(const std::function<void(Index)>& at_step) {
  double length = even_step;
  double trouble_before = 0;  // the share by which a step last went wrong
  while (state_.share < 1) {
    const Deflected before = state_;
    const Touching touched = touching_;
    const double share = std::min(1.0, before.share + length);
    std::optional<std::string> failure;
    Step step;
    try {
      step = step_to(share, true);
    } catch (const NoEquilibrium& error) {
      failure = error.what();
    }
    const bool snapped =
        !failure && touching_ == touched && minimizer_->is_barrier_between(before, state_);
    if ((failure || snapped) && length > shortest_step) {
      state_ = before;
      touch(touched);
      length /= 2;
      trouble_before = share;
      continue;
    }
    if (failure) {
      throw NumericalError(
          "the plate cannot carry the load{}: it carried {:.3g}% of it, and at {:.3g}% {}. Reduce "
          "the load, or make the plate thicker or better supported.",
          loading_.name.empty() ? "" : " of \"" + loading_.name + '"', 100 * before.share,
          100 * share, *failure);
    }
    if (snapped) {
      warnings_.push_back(
          {"snap-through",
           fmt::format(
               "the plate snaps through to another shape between {:.3g}% and {:.3g}% of the "
               "load. The results are for that shape at rest, without the jolt.",
               100 * before.share, 100 * share)});
    } else if (step.buckled) {
      warn_of_buckling(before.share);
    }
    at_step(step.iterations);
    if (snapped) length = even_step;
    if (share >= trouble_before) length = std::min(2 * length, even_step);
  }
}

}  // namespace perfora
