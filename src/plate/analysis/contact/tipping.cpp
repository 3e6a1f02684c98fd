#include "plate/analysis/contact/tipping.hpp"

#include "solvers/matrix/vectors.hpp"

#include <Eigen/Cholesky>

namespace perfora {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double negligible_residual = 1e-7;  // of the loads' work

// The least-squares amounts of some columns.
VectorXd amounts_of(const MatrixXd& a, const std::vector<Index>& used, const VectorXd& b) {
  const MatrixXd columns = a(Eigen::all, used);
  return (columns.transpose() * columns).ldlt().solve(columns.transpose() * b);
}

// b − A z for the z ≥ 0 that makes it least, by Lawson and Hanson's method. A has few rows.
VectorXd least_residual(const MatrixXd& a, const VectorXd& b) {
  std::vector<Index> used;
  std::vector<double> z;
  VectorXd residual = b;
  for (Index step = 0; step < 20 * a.rows() && residual.norm() > negligible_residual * b.norm();
       ++step) {
    Eigen::Index best = 0;
    if ((a.transpose() * residual).maxCoeff(&best) <= negligible_residual * residual.norm()) break;
    used.push_back(static_cast<Index>(best));
    z.push_back(0);
    while (!used.empty()) {
      // Toward the free solution, until an amount falls to 0; that column is then dropped.
      const VectorXd free = amounts_of(a, used, b);
      double way = 1;
      Index blocked = -1;
      for (Index k = 0; k < count_of(z); ++k) {
        if (free[k] >= 0 || z[k] / (z[k] - free[k]) > way) continue;
        way = z[k] / (z[k] - free[k]);
        blocked = k;
      }
      for (Index k = 0; k < count_of(z); ++k) z[k] += way * (free[k] - z[k]);
      if (blocked < 0) break;
      used.erase(used.begin() + blocked);
      z.erase(z.begin() + blocked);
    }
    residual = b;
    for (Index k = 0; k < count_of(z); ++k) residual -= z[k] * a.col(used[k]);
  }
  return residual;
}

}  // namespace

double size_of_loads(const PlateSystem& system, const Actions& actions) {
  const Numbering& numbering = system.numbering();
  const double span = box_around(system.plate().mesh().nodes).diagonal();
  double size = 0;
  for (Index block = 0; block < numbering.n_blocks(); ++block) {
    const Slot slot = numbering.slot(block);
    const Triple load = numbering.get(actions.loads, slot);
    size += largest_entry(translation_of(slot.field, load)) +
            largest_entry(rotation_of(slot.field, load)) / span;
  }
  return size;
}

void require_standing(const PlateSystem& open, const Actions& actions,
                      const std::string& load_case) {
  const std::vector<FreeMotion>& motions = open.free_motions().all();
  if (motions.empty()) return;
  const Numbering& numbering = open.numbering();
  const PerField<FieldSupports>& supports = open.terms().supports();
  MatrixXd gaps(motions.size(),
                supports[membrane].contacts.size() + supports[bending].contacts.size());
  VectorXd work(motions.size());
  double lift = 0;
  for (Index m = 0; m < count_of(motions); ++m) {
    const std::vector<double> shape = open.free_motions().shape_of(motions[m]);
    work[m] = inner(shape, actions.loads);
    Index column = 0;
    for (const Field field : both_fields) {
      for (const Contact& contact : supports[field].contacts) {
        gaps(m, column++) = contact.sense * dot(contact.hold.direction,
                                                numbering.get(shape, {contact.hold.node, field}));
      }
    }
    if (motions[m].field == bending && pair_of(bending, motions[m].amounts) == Point{})
      lift += work[m];
  }
  const double size = size_of_loads(open, actions);
  if (least_residual(gaps, -work).norm() <= 10 * negligible_residual * std::max(size, work.norm()))
    return;
  throw NumericalError(
      "under the loads{}, the plate would {} the supports that only push. Add its weight, move the "
      "load, or add a support that can also pull.",
      load_case.empty() ? "" : " of \"" + load_case + '"', lift > 0 ? "lift away from" : "tip off");
}

}  // namespace perfora
