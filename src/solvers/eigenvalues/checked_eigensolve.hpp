// The one way in which K x = λ M x is solved: by name, timed, and checked by residuals and inertia.
#pragma once

#include "solvers/matrix/solver.hpp"

namespace perfora {

constexpr Index most_modes = 1000;

struct EigenRange {
  double low = 0;  // both ends belong to the range
  double high = 0;
};

struct EigenRequest {
  // vibration: M is positive semi-definite; K may be singular, or have negative eigenvalues.
  // buckling: K is positive definite and M = −Kg is anything; only positive eigenvalues count.
  enum class Kind { vibration, buckling } kind = Kind::vibration;
  Index n_modes = 0;                // the lowest so many,
  std::optional<EigenRange> range;  // or, for vibration, all in this range
  bool trust_mass = false;          // M is semi-definite by construction: saves a factorization
  // K has no more zero eigenvalues, so any others keep their values, however doubtful.
  Index most_zeros = std::numeric_limits<Index>::max();
  double zero_band = 0;  // how far from 0 those may be, beyond rounding, by the errors of the model
};

// The number of eigenvalues below the cut (for a range: in it), by inertia and as computed. It
// differs from the number returned where the last of those is repeated.
struct SturmCheck {
  Index expected = 0;
  Index found = 0;
};

struct EigenRecord {
  std::string field;        // what the pencil is of, such as "bending"; the caller's to fill in
  std::string eigensolver;  // the ones that ran, never "auto"
  std::string solver;
  Index n_unknowns = 0;
  SturmCheck sturm;
  Index iterations = 0;       // block solves of the method itself
  double residual = 0;        // the worst among the modes
  double backward_error = 0;  // likewise
  double value_error = 0;     // the most by which rounding may have moved a value, as a fraction
  double zero_error = 0;      // the most that a value given as 0 may be
  bool at_floor = false;      // rounding, not the tolerance, set some mode's residual
  double setup_seconds = 0;   // ordering and all factorizations
  double solve_seconds = 0;   // the rest
  Costs costs;                // with the figures "factorizations" and, from subspace, "shifts"
};

struct EigenSolution {
  std::vector<double> values;   // ascending; exactly 0 where rounding cannot tell them from it
  std::vector<double> vectors;  // one after another; xᵀ M x = 1
  // ‖K x − λ M x‖ / ‖K x‖ with the rows scaled; for a zero eigenvalue, the backward error.
  std::vector<double> residuals;
  std::vector<double> doubts;  // the most by which rounding may have moved each, as a fraction
  bool has_negative = false;   // K has negative eigenvalues, whether or not `values` shows them
  EigenRecord record;

  In vector(Index mode) const {
    const std::size_t n = record.n_unknowns;
    return In(vectors).subspan(mode * n, n);
  }
};

// K is not positive definite where it must be: for buckling, or among unknowns without mass.
struct IndefiniteStiffness : NumericalError {
  using NumericalError::NumericalError;
};

// K and M may differ in pattern and in block size. Throws InputError if more modes are asked for
// than exist (but buckling returns those that do), and NumericalError if M is indefinite in a
// vibration problem or a check fails.
EigenSolution checked_eigensolve(const Spec& eigensolver, const Spec& factorization,
                                 const BlockMatrix& k, const BlockMatrix& m, const Hints& hints,
                                 const EigenRequest& request);

// Throws InputError on an unknown name, an unknown option or a bad value.
void check_eigensolver_spec(const Spec& spec);

// Throws InputError on a request that no matrices could meet.
void check_eigen_request(const EigenRequest& request);

// What the user should know about an answer that stands.
std::vector<Warning> warnings_of(const EigenRecord& record);

}  // namespace perfora
