// Any of PETSc's solvers, over all the ranks. By default, MUMPS's Cholesky factorization.
#include <petscksp.h>

#include <algorithm>

#include "core/machine.hpp"
#include "solvers/matrix/stopping.hpp"
#include "solvers/petsc/entry.hpp"
#include "solvers/petsc/rows.hpp"

namespace perfora {
namespace {

template <class Handle>
bool has_type(Handle object, const char* type) {
  PetscBool same = PETSC_FALSE;
  check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(object), type, &same));
  return same;
}

std::string chosen_preconditioner() {
  std::array<char, 64> name{PCCHOLESKY};
  check(PetscOptionsGetString(nullptr, nullptr, "-pc_type", name.data(), name.size(), nullptr));
  return name.data();
}

void set_default(const char* option, const std::string& value) {
  PetscBool given = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, option, &given));
  if (!given) check(PetscOptionsSetValue(nullptr, option, value.c_str()));
}

// A tolerance or a limit that the spec changes also beats PETSC_OPTIONS and petscrc.
void clear_overruled_options(const Options& options) {
  const Options defaults({}, stopping_options());
  for (const auto& [own, name] : {std::pair{"tolerance", "ksp_rtol"},
                                  {"tolerance", "ksp_atol"},
                                  {"max_iterations", "ksp_max_it"}}) {
    if (options.text(own) != defaults.text(own) && !options.passed_on().contains(name))
      check(PetscOptionsClearValue(nullptr, fmt::format("-{}", name).c_str()));
  }
}

// An item of INFOG, MUMPS's figures for all ranks together.
PetscInt mumps_figure(Mat factor, int number) {
  PetscInt figure = 0;
  check(MatMumpsGetInfog(factor, number, &figure));
  return figure;
}

class Petsc final : public Factorization {
 public:
  Petsc(const BlockMatrix& a, const Hints& hints, const Options& options)
      : use_(options.passed_on()), hints_(hints), stopping_(stopping_of(options, a.n_unknowns())) {
    clear_overruled_options(options);
    const std::string preconditioner = chosen_preconditioner();
    const bool cholesky = preconditioner == PCCHOLESKY;
    const bool factors = cholesky || preconditioner == PCLU;
    if (hints.indefinite && !cholesky) {
      throw InputError("the eigen solvers count negative pivots, and so need pc_type=cholesky.");
    }
    const std::size_t peak_before = peak_memory_bytes();
    create_matrix(a, cholesky, matrix_);
    if (!hints.indefinite) check(MatSetOption(matrix_, MAT_SPD, PETSC_TRUE));
    check(MatCreateVecs(matrix_, x_.address(), b_.address()));
    if (!factors) attach_rigid_modes(hints.rigid_modes, matrix_);

    set_default("-pc_type", preconditioner);
    set_default("-ksp_type", factors ? KSPPREONLY : KSPCG);
    if (factors) prefer_mumps();
    check(KSPCreate(PETSC_COMM_WORLD, ksp_.address()));
    check(KSPGetPC(ksp_, &pc_));
    check(KSPSetOperators(ksp_, matrix_, matrix_));
    // The 2-norm bounds the largest entry, so it serves for that too.
    check(KSPSetTolerances(ksp_, stopping_.by_largest ? 0 : stopping_.tolerance,
                           stopping_.by_largest ? stopping_.tolerance : 0, 1e30,
                           stopping_.max_iterations));
    if (!factors) check(KSPSetNormType(ksp_, KSP_NORM_UNPRECONDITIONED));
    check(KSPSetFromOptions(ksp_));
    factor(a);
    grown_bytes_ = std::ranges::max(ranks::gather(peak_memory_bytes() - peak_before));
  }

  void refactor(const BlockMatrix& same_pattern) override { factor(same_pattern); }

  SolveReport solve(In b, Out x, int n_rhs) override {
    const std::size_t n = b.size() / n_rhs;
    SolveReport report;
    for (std::size_t first = 0; first < b.size(); first += n) {
      spread(b.subspan(first, n), b_);
      if (has_type<KSP>(ksp_, KSPPREONLY)) {
        check(KSPSolve(ksp_, b_, x_));
      } else {
        iterate(Stopping{}.norm(b.subspan(first, n)), report);
      }
      collect(x_, x.subspan(first, n));
    }
    if (const Names unused = use_.unused_options(); !unused.empty()) {
      throw InputError("PETSc made no use of {}. Check the spelling, and that it suits the method.",
                       list_of(unused));
    }
    return report;
  }

  Costs costs() const override {
    KSPType ksp_type = nullptr;
    PCType pc_type = nullptr;
    check(KSPGetType(ksp_, &ksp_type));
    check(PCGetType(pc_, &pc_type));
    Costs costs{static_cast<std::size_t>(grown_bytes_),
                {{"ranks", Offset{ranks::count()}}, {"ksp_type", ksp_type}, {"pc_type", pc_type}}};
    if (Mat mumps = mumps_factor()) {
      const Offset entries = mumps_figure(mumps, 29);  // if negative, in millions
      double flops = 0;
      check(MatMumpsGetRinfog(mumps, 3, &flops));
      costs.memory_bytes = std::size_t{1'000'000} * mumps_figure(mumps, 21);
      costs.figures.insert(costs.figures.end(),
                           {{"package", MATSOLVERMUMPS},
                            {"factor_entries", entries < 0 ? -1'000'000 * entries : entries},
                            {"factor_flops", flops}});
    }
    return costs;
  }

  std::optional<Index> n_negative_pivots() const override {
    if (!has_type(pc_, PCCHOLESKY)) return std::nullopt;
    Mat factor = nullptr;
    PetscInt n_negative = 0;
    check(PCFactorGetMatrix(pc_, &factor));
    check(MatGetInertia(factor, &n_negative, nullptr, nullptr));
    return n_negative;
  }

 private:
  void prefer_mumps() const {
    set_default("-pc_factor_mat_solver_type", MATSOLVERMUMPS);
    // ScaLAPACK, which would take the last front, does not count negative pivots.
    if (hints_.indefinite) set_default("-mat_mumps_icntl_13", "1");
    const double megabytes = std::clamp(hints_.memory_limit / 1e6, 1.0, 1e9);
    set_default("-mat_mumps_icntl_23", fmt::format("{:.0f}", megabytes));
  }

  Mat mumps_factor() const {
    MatSolverType package = nullptr;
    check(PCFactorGetMatSolverType(pc_, &package));
    Mat factor = nullptr;
    if (package != nullptr && package == std::string(MATSOLVERMUMPS))
      check(PCFactorGetMatrix(pc_, &factor));
    return factor;
  }

  void factor(const BlockMatrix& a) {
    copy_values(a, matrix_);
    check(KSPSetOperators(ksp_, matrix_, matrix_));
    check(KSPSetUp(ksp_));
    PCFailedReason failure = PC_NOERROR;
    check(PCGetFailedReasonRank(pc_, &failure));
    Mat mumps = mumps_factor();
    const PetscInt mumps_error = mumps != nullptr ? mumps_figure(mumps, 1) : 0;
    // Its codes for a lack of memory, and then those for a bad pivot.
    if (std::ranges::count(std::array{-5, -7, -8, -9, -11, -13, -19}, mumps_error) > 0) {
      throw MachineError(
          "MUMPS needs about {} of memory on a rank, and the limit is {}. Use more machines, or "
          "raise --max-memory.",
          format_bytes(std::size_t{1'000'000} * mumps_figure(mumps, 16)),
          format_bytes(hints_.memory_limit));
    }
    if (mumps_error < 0 && std::ranges::count(std::array{-6, -10, -40}, mumps_error) == 0) {
      throw InputError(
          "MUMPS stopped with INFOG(1) = {}, which its manual explains. Check its options.",
          mumps_error);
    }
    const bool failed = std::ranges::max(ranks::gather(failure != PC_NOERROR)) > 0;
    if (failed || (mumps != nullptr && !hints_.indefinite && mumps_figure(mumps, 12) > 0)) {
      throw NumericalError(
          "the matrix is singular or indefinite: PETSc met a pivot that is not positive. On one "
          "rank, --solver auto names its row.");
    }
  }

  // PETSc stops on a residual that it updates. A second start computes the true one.
  void iterate(double load, SolveReport& report) {
    std::vector<double>& history = report.residuals.emplace_back();
    KSPConvergedReason reason = KSP_CONVERGED_RTOL;
    check(VecZeroEntries(x_));
    check(KSPSetInitialGuessNonzero(ksp_, PETSC_TRUE));
    Index n_iterations = 0;
    for (int start = 0; start < 2 && reason > 0 && load > 0; ++start) {
      const double* norms = nullptr;
      PetscInt n_norms = 0;
      PetscInt n_more = 0;
      check(KSPSetResidualHistory(ksp_, nullptr, 100'000, PETSC_TRUE));
      check(KSPSolve(ksp_, b_, x_));
      check(KSPGetConvergedReason(ksp_, &reason));
      check(KSPGetIterationNumber(ksp_, &n_more));
      check(KSPGetResidualHistory(ksp_, &norms, &n_norms));
      for (PetscInt k = start; k < n_norms; ++k) history.push_back(norms[k] / load);
      n_iterations += n_more;
    }
    if (history.empty()) history.push_back(0);
    report.iterations = std::max(report.iterations, n_iterations);
    if (reason < 0) {
      report.stop = std::max(report.stop,
                             reason == KSP_DIVERGED_ITS ? Stop::iteration_limit : Stop::breakdown);
    }
    if (!stopping_.by_largest)
      check(KSPGetTolerances(ksp_, &report.tolerance.emplace(), nullptr, nullptr, nullptr));
  }

  PetscUse use_;
  Hints hints_;
  Stopping stopping_;
  OwnedMatrix matrix_;
  OwnedVector x_;
  OwnedVector b_;
  Owned<KSP, KSPDestroy> ksp_;
  PC pc_ = nullptr;
  double grown_bytes_ = 0;  // of the rank whose peak memory grew most
};

}  // namespace

FactorizationEntry petsc_entry() {
  std::vector<OptionSpec> options = stopping_options();
  options.push_back({"OPTION", OptionSpec::Kind::passed_on, "VALUE",
                     "any of PETSc's own, without its dash: pc_type=gamg"});
  return {"petsc", "PETSc, over all the ranks of mpirun; by default MUMPS's Cholesky factorization",
          options, [](const BlockMatrix& a, const Hints& hints, const Options& chosen) {
            return std::make_unique<Petsc>(a, hints, chosen);
          }};
}

}  // namespace perfora
