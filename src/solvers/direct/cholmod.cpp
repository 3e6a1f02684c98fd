// CHOLMOD's supernodal L Lᵀ (Chen, Davis, Hager and Rajamanickam). Positive definite matrices only.
#include <cholmod.h>
#include <omp.h>

#include <algorithm>
#include <new>

#include "core/machine.hpp"
#include "solvers/direct/catalog.hpp"
#include "solvers/ordering/ordering.hpp"

namespace perfora {
namespace {

using Long = SuiteSparse_long;

// Our upper triangle by rows is CHOLMOD's lower triangle by columns.
class LowerColumns {
 public:
  explicit LowerColumns(const BlockMatrix& a) : start_(a.n_unknowns() + 1) {
    row_.reserve(a.value.size());
    value_.reserve(a.value.size());
    for_each_upper_entry(a, [&](Index i, Index j, double value) {
      row_.push_back(j);
      value_.push_back(value);
      start_[i + 1] = static_cast<Long>(row_.size());
    });
    view_.nrow = view_.ncol = a.n_unknowns();
    view_.nzmax = row_.size();
    view_.p = start_.data();
    view_.i = row_.data();
    view_.x = value_.data();
    view_.stype = -1;
    view_.itype = CHOLMOD_LONG;
    view_.xtype = CHOLMOD_REAL;
    view_.dtype = CHOLMOD_DOUBLE;
    view_.sorted = view_.packed = 1;
  }
  cholmod_sparse* view() { return &view_; }

 private:
  std::vector<Long> start_;
  std::vector<Long> row_;
  std::vector<double> value_;
  cholmod_sparse view_{};
};

// Owns the library's state, so that it is freed even when a constructor throws.
struct Workspace {
  cholmod_common common{};
  cholmod_factor* factor = nullptr;

  Workspace() {
    cholmod_l_start(&common);
    common.print = 0;
    // The simplicial form accepts an indefinite matrix without a word.
    common.supernodal = CHOLMOD_SUPERNODAL;
  }
  ~Workspace() {
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_finish(&common);
  }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  void check() const {
    if (common.status == CHOLMOD_OUT_OF_MEMORY || common.status == CHOLMOD_TOO_LARGE) {
      throw std::bad_alloc();
    }
    if (common.status < CHOLMOD_OK) throw std::logic_error("CHOLMOD refused its arguments");
  }
};

class Cholmod final : public Factorization {
 public:
  Cholmod(const BlockMatrix& a, const Hints& hints, const Options& options) {
    const std::string& ordering = options.text("ordering");
    std::vector<Long> given;
    if (ordering != "auto") {
      const Order order = order_of_unknowns(order_nodes(ordering, a, hints.xy), a.block);
      given.assign(order.begin(), order.end());
      work_.common.nmethods = 1;
      work_.common.method[0].ordering = CHOLMOD_GIVEN;
    }
    LowerColumns lower(a);
    work_.factor = cholmod_l_analyze_p(lower.view(), given.empty() ? nullptr : given.data(),
                                       nullptr, 0, &work_.common);
    work_.check();
    // The factor, our copy of the matrix, and CHOLMOD's permuted copy of that.
    require_memory("cholmod's factor", factor_bytes() + 3 * a.bytes(), hints.memory_limit);
    factor(lower);
  }

  void refactor(const BlockMatrix& same_pattern) override {
    LowerColumns lower(same_pattern);
    factor(lower);
  }

  SolveReport solve(In b, Out x, int n_rhs) override {
    cholmod_dense rhs{};
    rhs.nrow = rhs.d = work_.factor->n;
    rhs.ncol = n_rhs;
    rhs.nzmax = b.size();
    rhs.x = const_cast<double*>(b.data());
    rhs.xtype = CHOLMOD_REAL;
    rhs.dtype = CHOLMOD_DOUBLE;
    cholmod_dense* solution = cholmod_l_solve(CHOLMOD_A, work_.factor, &rhs, &work_.common);
    work_.check();
    std::copy_n(static_cast<const double*>(solution->x), x.size(), x.begin());
    cholmod_l_free_dense(&solution, &work_.common);
    return {};
  }

  Costs costs() const override {
    return {factor_bytes(),
            {{factor_entries_key, static_cast<Offset>(work_.common.lnz)},
             {"factor_flops", work_.common.fl}}};
  }

  std::optional<Index> n_negative_pivots() const override { return std::nullopt; }

 private:
  std::size_t factor_bytes() const {
    return sizeof(double) * work_.factor->xsize + sizeof(Long) * work_.factor->ssize;
  }

  void factor(LowerColumns& lower) {
    // CHOLMOD would start four OpenMP threads whatever was asked for; its threads are the BLAS's.
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(0);
    cholmod_l_factorize(lower.view(), work_.factor, &work_.common);
    omp_set_max_active_levels(levels);
    work_.check();
    if (work_.common.status == CHOLMOD_NOT_POSDEF) {
      throw bad_pivot(static_cast<const Long*>(work_.factor->Perm)[work_.factor->minor]);
    }
  }

  Workspace work_;
};

}  // namespace

FactorizationEntry cholmod_entry() {
  return {"cholmod",
          "CHOLMOD's supernodal Cholesky factorization",
          {ordering_option("auto")},
          [](const BlockMatrix& a, const Hints& hints, const Options& options) {
            if (hints.indefinite) {
              throw InputError(
                  "cholmod cannot count negative pivots, as an eigen solver must. Leave the solver "
                  "at auto, or choose another direct one.");
            }
            return std::make_unique<Cholmod>(a, hints, options);
          }};
}

}  // namespace perfora
