// What every linear solver looks like from outside.
#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <variant>

#include "core/options.hpp"
#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

struct GridShape {
  Index nx = 0;  // x runs fastest
  Index ny = 0;
};

// What the caller knows beyond the matrix. The spans may be empty, and outlive the solver.
struct Hints {
  In xy;                          // two coordinates a node
  In rigid_modes;                 // vectors of n_unknowns, one after another; zero in held rows
  std::optional<GridShape> grid;  // of a scalar grid problem
  bool indefinite = false;        // negative pivots are expected: count them, do not refuse them
  std::size_t memory_limit = std::numeric_limits<std::size_t>::max();
};

enum class Stop { converged, floor, iteration_limit, breakdown };

struct SolveReport {
  Stop stop = Stop::converged;  // the worst among the right-hand sides
  Index iterations = 0;         // the most
  // For an iterative solver, one history a right-hand side, from iteration 0.
  std::vector<std::vector<double>> residuals;
  std::optional<Index> row;         // after a breakdown, the row most at fault, from 0
  std::optional<double> tolerance;  // where a library's own option has replaced ours
};

// A figure of a solver's own, such as "factor_entries". Its name is its key in summary.json.
struct Figure {
  std::string name;
  std::variant<double, Offset, std::string> value;
};

struct Costs {
  std::size_t memory_bytes = 0;  // beyond the matrix itself
  std::vector<Figure> figures;
};

// Built ready for one matrix, which must outlive it. A matrix that does not suit the method makes
// the constructor throw: NumericalError for its values, InputError for its shape.
struct Solver {
  virtual ~Solver() = default;
  // b and x hold n_rhs vectors, one after another, in the caller's numbering.
  [[nodiscard]] virtual SolveReport solve(In b, Out x, int n_rhs) = 0;
  virtual Costs costs() const = 0;
};

// What the eigen solvers need.
struct Factorization : Solver {
  virtual void refactor(const BlockMatrix& same_pattern) = 0;
  // By Sylvester's law, the number of negative eigenvalues. Empty where only L Lᵀ exists.
  virtual std::optional<Index> n_negative_pivots() const = 0;
};

using SolverEntry =
    Entry<std::unique_ptr<Solver>(const BlockMatrix&, const Hints&, const Options&)>;
using FactorizationEntry =
    Entry<std::unique_ptr<Factorization>(const BlockMatrix&, const Hints&, const Options&)>;

// A catalog's line for the entry that `function`, in the method's own file, returns. It declares
// the function as well, so that a new method needs no header.
#define PERFORA_LISTED(EntryType, function) \
  [] {                                      \
    extern EntryType function();            \
    return (function)();                    \
  }()

}  // namespace perfora
