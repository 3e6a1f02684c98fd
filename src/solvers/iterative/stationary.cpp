#include "solvers/iterative/iterative_solver.hpp"

namespace perfora {

Pass stationary_iteration(const BlockMatrix& a, Preconditioner* m, In r, const Stopping& until) {
  const double diverged = 1e10 * until.norm(r);
  Pass pass{std::vector<double>(r.size())};
  std::vector<double> residual(r.begin(), r.end());
  std::vector<double> step(r.size());
  std::vector<double> product(r.size());
  while (count_of(pass.residuals) < until.max_iterations) {
    m->apply(residual, step);
    multiply(a, step, product);
#pragma omp simd
    for (std::size_t i = 0; i < r.size(); ++i) {
      pass.x[i] += step[i];
      residual[i] -= product[i];
    }
    pass.residuals.push_back(until.norm(residual));
    if (!(pass.residuals.back() < diverged)) pass.breakdown_row = largest_row(residual);
    if (pass.breakdown_row || pass.residuals.back() <= until.tolerance) break;
  }
  return pass;
}

}  // namespace perfora
