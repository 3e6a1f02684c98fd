// Mehrotra's predictor and corrector. Each contact has a gap x ≥ 0 and a force z ≥ 0, with x z = 0
// and x = w + C z, where w is the gap that the displacements give and C the compliance of its
// spring. Newton's step toward x z = T is a solve with K + z/H on the contacts' diagonals, H = x +
// C z:
//
//   z′ = (T + z (x − w))/H        x′ = w + C z′
#include "plate/analysis/contact/interior_point.hpp"

#include "solvers/linear/checked_solve.hpp"

namespace perfora {
namespace {

// A contact in the nodes' axes: its gap is row · (the block's unknowns) + rest.
struct ContactRow {
  Index block = 0;
  Triple row{};
  double rest = 0;
  double compliance = 0;
  double x = 0;
  double z = 0;
  double dx = 0;
  double dz = 0;

  double h() const { return x + compliance * z; }
};

void add_to_diagonal(BlockMatrix& k, Index block, double stiffness, const Triple& row) {
  double* const entries = k.block_at(k.row_start[block]);
  for (int i = 0; i < 9; ++i) entries[i] += stiffness * (row[i / 3] * row[i % 3]);
}

double stiffness_along(const BlockMatrix& k, Index block, const Triple& row) {
  const double* const entries = k.block_at(k.row_start[block]);
  double sum = 0;
  for (int i = 0; i < 9; ++i) sum += entries[i] * row[i / 3] * row[i % 3];
  return sum;
}

class InteriorPoint {
 public:
  InteriorPoint(const PlateSystem& open, const Actions& actions,
                const PerField<std::vector<Hold>>& pins, ContactScales scales)
      : open_(open),
        pinned_(open.stiffness()),
        rhs_(open.right_hand_side(actions)),
        scales_(scales) {
    const Numbering& numbering = open.numbering();
    const std::vector<double> imposed =
        open.displacements(std::vector<double>(rhs_.size()), actions);
    for (const Field field : numbering.fields()) {
      for (const Hold& pin : pins[field]) {
        const Index block = numbering.block({pin.node, field});
        const Triple row = open.restraint().free_row({pin.node, field}, pin.direction);
        add_to_diagonal(pinned_, block, stiffness_along(pinned_, block, row), row);
      }
      for (const Contact& contact : open.terms().supports()[field].contacts) {
        const Slot slot{contact.hold.node, field};
        ContactRow& own =
            rows_.emplace_back(ContactRow{numbering.block(slot),
                                          {},
                                          open.gap(contact, field, imposed, actions),
                                          contact.stiffness > 0 ? 1 / contact.stiffness : 0});
        add_scaled(own.row, contact.sense, open.restraint().free_row(slot, contact.hold.direction));
      }
    }
    // A plate that is held all over has not moved at all.
    scales_.gap = std::max(scales_.gap,
                           scales_.force / stiffness_along(pinned_, rows_[0].block, rows_[0].row));
    for (ContactRow& row : rows_) {
      row.x = scales_.gap;
      row.z = scales_.force;
    }
  }

  void run(const Settings& settings) {
    constexpr double settled = 1e-9;  // of the scales' product; the active set does the rest
    constexpr int most_steps = 60;    // twice what a start that is a hundred times out takes
    BlockMatrix k;
    std::optional<CheckedSolver> solver;
    for (int step = 1;
         step <= most_steps && mean_product(0) > settled * scales_.gap * scales_.force; ++step) {
      settings.progress(fmt::format("Finding the contact: iteration {}", step));
      k = pinned_;
      for (const ContactRow& row : rows_) add_to_diagonal(k, row.block, row.z / row.h(), row.row);
      if (solver) {
        solver->refactor(k);
      } else {
        solver.emplace(settings.solver, k, open_.hints(settings.memory_limit));
      }
      find_step(*solver, [](const ContactRow&) { return 0.0; });
      const double mean = mean_product(0);
      const double target = mean * std::pow(mean_product(longest_step()) / mean, 3);
      find_step(*solver, [&](const ContactRow& row) { return target - row.dx * row.dz; });
      const double alpha = longest_step();
      for (ContactRow& row : rows_) {
        row.x += alpha * row.dx;
        row.z += alpha * row.dz;
      }
    }
  }

  bool touches(std::size_t k) const {
    return rows_[k].z / scales_.force > rows_[k].x / scales_.gap;
  }

 private:
  double mean_product(double alpha) const {
    double sum = 0;
    for (const ContactRow& row : rows_) sum += (row.x + alpha * row.dx) * (row.z + alpha * row.dz);
    return sum / count_of(rows_);
  }

  double longest_step() const {
    constexpr double short_of_zero = 0.995;
    double alpha = 1;
    for (const ContactRow& row : rows_) {
      if (row.dx < 0) alpha = std::min(alpha, -short_of_zero * row.x / row.dx);
      if (row.dz < 0) alpha = std::min(alpha, -short_of_zero * row.z / row.dz);
    }
    return alpha;
  }

  void find_step(CheckedSolver& solver, const std::function<double(const ContactRow&)>& target_of) {
    std::vector<double> loads = rhs_;
    for (const ContactRow& row : rows_) {
      const double push = (target_of(row) + row.z * (row.x - row.rest)) / row.h();
      for (int c = 0; c < 3; ++c) loads[3 * row.block + c] += push * row.row[c];
    }
    std::vector<double> moved(loads.size());
    solver.apply(loads, moved);
    for (ContactRow& row : rows_) {
      double gap = row.rest;
      for (int c = 0; c < 3; ++c) gap += row.row[c] * moved[3 * row.block + c];
      const double force = (target_of(row) + row.z * (row.x - gap)) / row.h();
      row.dx = gap + row.compliance * force - row.x;
      row.dz = force - row.z;
    }
  }

  const PlateSystem& open_;
  BlockMatrix pinned_;
  std::vector<double> rhs_;
  ContactScales scales_;
  std::vector<ContactRow> rows_;
};

}  // namespace

void interior_point(const PlateSystem& open, const Actions& actions,
                    const PerField<std::vector<Hold>>& pins, ContactScales scales,
                    const Settings& settings, Touching& touching) {
  InteriorPoint method(open, actions, pins, scales);
  try {
    method.run(settings);
  } catch (const NumericalError& error) {
    throw open.explained(error);
  }
  std::size_t row = 0;
  for (const Field field : open.numbering().fields()) {
    std::generate(touching[field].begin(), touching[field].end(),
                  [&] { return method.touches(row++); });
  }
}

}  // namespace perfora
