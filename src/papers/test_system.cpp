#include "papers/test_system.hpp"

#include <random>

#include "core/stopwatch.hpp"
#include "solvers/iterative/precond/preconditioner.hpp"
#include "solvers/matrix/dense_eigen.hpp"

namespace perfora {

SolveRecord TestSystem::solve(const std::string& spec) const {
  std::vector<double> x(load.size());
  return checked_solve(parse_spec(spec), k, {.grid = grid}, load, x);
}

SolveRecord TestSystem::timed_solve(const std::string& spec) const {
  constexpr double long_enough = 0.1;
  const Stopwatch watch;
  SolveRecord fastest = solve(spec);
  for (int run = 1; run < 7 && watch.seconds() < long_enough; ++run) {
    SolveRecord record = solve(spec);
    if (seconds_of(record) < seconds_of(fastest)) fastest = std::move(record);
  }
  return fastest;
}

// With M⁻¹ = S Sᵀ, they are those of Sᵀ K S.
std::vector<double> TestSystem::spectrum(const std::string& preconditioner) const {
  const Index n = k.n_unknowns();
  Dense root = Dense::Identity(n, n);
  if (!preconditioner.empty()) {
    const auto m = make_preconditioner(parse_spec(preconditioner), k, {.grid = grid});
    Dense inverse(n, n);
    for (Index j = 0; j < n; ++j) m->apply(In(&root(0, j), n), Out(&inverse(0, j), n));
    const EigenPairs pairs = symmetric_eigen(std::move(inverse));
    root = pairs.vectors * pairs.values.cwiseSqrt().asDiagonal();
  }
  const Eigen::VectorXd values =
      symmetric_eigen(inner_products(root, multiply_columns(k, root))).values;
  return {values.begin(), values.end()};
}

double number_in(const Costs& costs, std::string_view name) {
  const auto& value = find_named(costs.figures, name, "figure").value;
  const Offset* const count = std::get_if<Offset>(&value);
  return count != nullptr ? static_cast<double>(*count) : std::get<double>(value);
}

std::vector<double> noise(Index count) {
  std::mt19937 random(1);
  std::vector<double> numbers(count);
  for (double& number : numbers) number = std::uniform_real_distribution(-1.0, 1.0)(random);
  return numbers;
}

}  // namespace perfora
