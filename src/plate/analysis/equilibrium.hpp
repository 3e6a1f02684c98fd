#pragma once

#include "plate/analysis/results.hpp"
#include "plate/stress/state.hpp"
#include "plate/system/system.hpp"

namespace perfora {

struct LoadSum {
  Resultant resultant;
  double size = 0;  // the sum of the nodal loads' magnitudes
};

LoadSum sum_of_loads(const Terms& terms, In loads);

// The loads and the reactions of one system, under one load case.
struct Balance {
  Resultant applied;
  std::vector<Resultant> by_support;
  std::vector<Resultant> on_openings;  // each about its own centre
  PerField<EdgeReactions> on_edges;
  PerField<PointReactions> at_points;
  double size = 0;       // the mean of the summed magnitudes of nodal loads and of reactions
  double imbalance = 0;  // their sum, as a share of that
};

Balance balance_of(const PlateSystem& system, const Actions& actions, In solution);

// The same; throws NumericalError if the loads and the reactions plainly do not balance.
Balance checked_balance(const PlateSystem& system, const Actions& actions, In solution);

// A result gathers the balances of its systems.
void add_balance(const Model& model, const Balance& balance, StaticResult& result);

}  // namespace perfora
