// A linear system of a paper, and the measurements that the papers make on one.
#pragma once

#include "solvers/linear/checked_solve.hpp"

namespace perfora {

struct TestSystem {
  std::string name;
  BlockMatrix k;
  std::vector<double> load;
  std::optional<GridShape> grid;

  // By checked_solve(), so it throws NumericalError unless the true residual is small.
  SolveRecord solve(const std::string& spec) const;
  // The same, but a short solve is repeated and its fastest run kept.
  SolveRecord timed_solve(const std::string& spec) const;

  // The eigenvalues of M⁻¹K, ascending, by a dense method. An empty spec stands for M = I.
  std::vector<double> spectrum(const std::string& preconditioner) const;
};

inline double condition_of(In spectrum) { return spectrum.back() / spectrum.front(); }
inline double seconds_of(const SolveRecord& record) {
  return record.setup_seconds + record.solve_seconds;
}

// One of a solver's own figures, which must be a number.
double number_in(const Costs& costs, std::string_view name);

// Between −1 and 1, and the same on every run.
std::vector<double> noise(Index count);

}  // namespace perfora
