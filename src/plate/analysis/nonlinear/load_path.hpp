// Takes a plate in large deflection from rest to the whole of one load case.
#pragma once

#include "plate/analysis/nonlinear/minimizer.hpp"
#include "plate/model/case.hpp"

namespace perfora {

// The plate, the options and the settings must outlive it.
class LoadPath {
 public:
  LoadPath(const Plate& plate, Index load_case, const LargeDeflection& options,
           const Settings& settings);

  // Calls `at_step` at each equilibrium on the way, with the iterations that it took; the last is
  // stable. Throws NumericalError, with the last load that was carried, if it cannot get there.
  void follow(const std::function<void(Index iterations)>& at_step);

  // Goes to a share of the loads so small that the plate is still linear.
  void nudge();

  const Loading& loading() const { return loading_; }
  const std::shared_ptr<const Stretching>& stretching() const { return stretching_; }
  const Minimizer& minimizer() const { return *minimizer_; }
  const Deflected& state() const { return state_; }
  const Touching& touching() const { return touching_; }
  const std::vector<Warning>& warnings() const { return warnings_; }

 private:
  struct Step {
    Index iterations = 0;
    bool buckled = false;
  };

  bool may_buckle_or_snap() const;
  void touch(const Touching& touching);
  Index settle(double tolerance);
  Step step_to(double share, bool tests_stability);
  void follow_in_long_steps(const std::function<void(Index)>& at_step);
  void follow_in_even_steps(const std::function<void(Index)>& at_step);
  void warn_of_buckling(double from);

  const Plate& plate_;
  const Settings& settings_;
  Loading loading_;
  std::shared_ptr<const Stretching> stretching_;
  Touching touching_;
  std::optional<Minimizer> minimizer_;
  Deflected state_;
  std::vector<Warning> warnings_;
};

}  // namespace perfora
