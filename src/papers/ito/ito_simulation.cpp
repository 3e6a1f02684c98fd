#include "papers/ito/ito_simulation.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "solvers/eigenvalues/methods/ito_rules.hpp"

namespace perfora {

double ItoRun::operations(double bandwidth) const {
  return shifts * ito_shift_cost(bandwidth) +
         iterations * ito_iteration_cost(bandwidth, settings.n_vectors, n_modes);
}

// The paper leaves the details open. These fit its Table 1 best: an error never grows, modes are
// locked in order and replaced at once, and the shift rule is given the true eigenvalues.
ItoRun simulate_ito(ItoSettings settings, Index n_modes, double power) {
  constexpr double tolerance = 1e-6;
  const auto value = [&](Index k) { return std::pow(k + 1, power); };
  ItoRun run{settings, n_modes};
  std::vector<double> error(n_modes + settings.n_vectors, 1);
  std::vector<double> change = error;
  double shift = 0;
  for (Index first = 0;;) {
    ++run.iterations;
    Index end = first + settings.n_vectors;
    for (Index k = first; k < end; ++k) {
      const double factor = std::pow((value(k) - shift) / (value(end) - shift), 2);
      const double before = error[k];
      error[k] *= std::min(factor, 1.0);
      change[k] = factor < 1 ? (before - error[k]) / (1 + error[k]) : error[k];
    }
    while (first < end && change[first] < tolerance) ++first;
    if (first >= n_modes) return run;
    if (run.iterations % settings.shift_every != 0) continue;
    if (first == end) end += settings.n_vectors;
    shift = ito_shift(value(first), value(end - (end - first > 2 ? 2 : 1)),
                      ito_rate(change[first], tolerance, settings.shift_every));
    ++run.shifts;
  }
}

}  // namespace perfora
