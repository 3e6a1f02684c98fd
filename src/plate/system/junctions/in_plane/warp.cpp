#include "plate/system/junctions/in_plane/warp.hpp"

#include "solvers/matrix/dense_eigen.hpp"

namespace perfora {
namespace {

// Too few shapes show only on a sliding plate. A junction at the border has more unknowns to warp.
constexpr Index warps_inside = 12;
constexpr Index warps_at_border = 24;

// The inverse of a stiffness with its first node held.
Columns held_flexibility(const Columns& stiffness) {
  const Eigen::Index rest = stiffness.rows() - 3;
  Columns flexibility = Columns::Zero(stiffness.rows(), stiffness.cols());
  flexibility.bottomRightCorner(rest, rest) = inverse_of(stiffness.bottomRightCorner(rest, rest));
  return flexibility;
}

// The forces in the plane that products of warps cause, with the junction's nodes held.
class WarpForces {
 public:
  WarpForces(const Junctions& junctions, Index k)
      : pattern_(junctions.pattern()),
        kind_(junctions.kind(k)),
        cells_(junctions, k),
        plane_(junctions.in(membrane).elements[k]),
        bent_(junctions.in(bending).elements[k]),
        slopes_(times(cells_.slopes, bent_.shapes)),
        forces_(times(cells_.forces, plane_.shapes)),
        on_border_(times(junctions.in(membrane).bodies[k].stiffness, plane_.on_border)) {}

  Columns tilt_rows() const { return cells_.tilts_of(bent_.shapes); }
  Columns mean_force_rows() const { return cells_.mean_of(forces_); }

  // The work of those forces on the displacements q, for each pair of the warps.
  Columns work(const Columns& q, const Columns& warps) const {
    const Columns slopes = times(slopes_, warps);
    Columns sum = transposed_times(slopes, cells_.pull(times(forces_, q), slopes));
    const Columns border_forces = times(on_border_, q);
    const Columns on_cuts = times(bent_.on_border, warps);
    for (Index c = 0; c < count_of(kind_.cuts); ++c) {
      const Columns half = work_on_cut(c, border_forces, on_cuts,
                                       warps.middleRows(Offset{3} * c * pattern_.nodes_a_cut, 3));
      sum += half + half.transpose();
    }
    return sum;
  }

 private:
  // A cut's shapes in the plane hold in its own tilted frame, so that its two junctions fit. Seen
  // from the junction's frame, its fine nodes then move by minus the shift of that tilt.
  Columns work_on_cut(Index c, const Columns& border_forces, const Columns& on_cuts,
                      const Columns& first_node) const {
    Columns tilts(2, first_node.cols());
    tilts << -first_node.row(2), first_node.row(1);
    Columns lifts = Columns::Zero(2, first_node.cols());
    Offset row = Offset{3} * kind_.cuts[c].first_node;
    for (const Point x : pattern_.cut_nodes(kind_.cuts[c].direction)) {
      const Columns height =
          on_cuts.row(row) - first_node.row(0) - (x.x * tilts.row(0) + x.y * tilts.row(1)) / 2;
      for (int i = 0; i < 2; ++i)
        lifts.row(i) += border_forces(row + i, 0) * height -
                        border_forces(row + 2, 0) / 2 * on_cuts.row(row + 1 + i);
      row += 3;
    }
    return -transposed_times(tilts, lifts);
  }

  const PatternMesh& pattern_;
  const JunctionKind& kind_;
  CellMeans cells_;
  const JunctionElement& plane_;
  const JunctionElement& bent_;
  Columns slopes_;
  Columns forces_;
  Columns on_border_;
};

}  // namespace

// The shapes are those on which an even force in the plane does most work, for their energy.
JunctionWarp::JunctionWarp(const Junctions& junctions, Index kind_number) {
  const JunctionKind& kind = junctions.kind(kind_number);
  const JunctionElement& plane = junctions.in(membrane).elements[kind_number];
  const JunctionElement& bent = junctions.in(bending).elements[kind_number];
  places_ = plane.places;
  const int a_cut = junctions.pattern().nodes_a_cut;
  for (Index node = 0; node < count_of(places_); ++node)
    leaders_.push_back(node < a_cut * count_of(kind.cuts) ? node - node % a_cut : node);

  const WarpForces forces(junctions, kind_number);
  const Columns flexibility = held_flexibility(plane.stiffness);
  tilt_rows_ = forces.tilt_rows();
  mean_rows_ = times(forces.mean_force_rows(), flexibility);

  // A warp is known by its unknowns beyond the first node's rigid motion, and has no mean slope.
  const Index n = 3 * count_of(places_);
  const Columns motions = rigid_motions(bending, places_, places_[0]);
  Columns to_turns(2, 2);
  to_turns << 0, 1, -1, 0;
  const Columns identity = Columns::Identity(n, n);
  const Columns from_rest =
      (identity - times(times(motions.rightCols(2), to_turns), tilt_rows_)).rightCols(n - 3);
  const Columns to_rest = (identity - times(motions, identity.topRows(3))).bottomRows(n - 3);
  const Columns energy = bent.stiffness.bottomRightCorner(n - 3, n - 3);

  const Columns even = mean_rows_.transpose();
  const Columns unit_states =
      times(even, Columns(symmetric_eigen(Dense::Identity(3, 3),
                                          transposed_times(even, times(plane.stiffness, even)))
                              .vectors));
  const Columns compliance = inverse_of(energy);
  Columns weight = Columns::Zero(n - 3, n - 3);
  for (int k = 0; k < 3; ++k) {
    const Columns work = forces.work(unit_states.col(k), from_rest);
    weight += times(work, times(compliance, work));
  }
  const Index m = std::min(kind.kept.empty() ? warps_inside : warps_at_border, n - 3);
  const Columns shapes = symmetric_eigen(weight, energy).vectors.rightCols(m);
  warp_rows_ = times(transposed_times(shapes, energy), to_rest);

  const Columns warps = times(from_rest, shapes);
  of_warps_.resize(n, Offset{m} * (m + 1) / 2);
  for (Index row = 0; row < n; ++row) {
    const Columns work = forces.work(flexibility.col(row), warps);
    for (Index i = 0, pair = 0; i < m; ++i) {
      for (Index k = 0; k <= i; ++k) of_warps_(row, pair++) = work(i, k) / (i == k ? 2 : 1);
    }
  }
}

// Each w is measured from the first node's, so that a translation changes nothing.
JunctionWarp::Shape JunctionWarp::shape_of(Columns unknowns) const {
  for (Eigen::Index row = unknowns.rows() - 3; row >= 0; row -= 3)
    unknowns.row(row) -= unknowns.row(0);
  Columns tilts = times(tilt_rows_, unknowns);
  Columns warps = times(warp_rows_, unknowns);
  return {std::move(unknowns), std::move(tilts), std::move(warps)};
}

Columns JunctionWarp::product(const Shape& a, const Shape& b) const {
  Columns pairs(of_warps_.cols(), a.warps.cols());
  for (Index i = 0, pair = 0; i < a.warps.rows(); ++i) {
    for (Index k = 0; k <= i; ++k)
      pairs.row(pair++) =
          a.warps.row(i).cwiseProduct(b.warps.row(k)) + a.warps.row(k).cwiseProduct(b.warps.row(i));
  }
  Columns sum = times(of_warps_, pairs);
  for (const auto& [one, other] : {std::tie(a, b), std::tie(b, a)}) {
    for (Offset node = 0; node < count_of(places_); ++node) {
      const Offset own = Offset{3} * leaders_[node];
      const Point x = places_[node];
      for (Eigen::Index j = 0; j < sum.cols(); ++j) {
        const Point g{one.tilts(0, j), one.tilts(1, j)};
        const double height =
            other.unknowns(own, j) - (other.tilts(0, j) * x.x + other.tilts(1, j) * x.y) / 2;
        sum(3 * node, j) += g.x * height;
        sum(3 * node + 1, j) += g.y * height;
        sum(3 * node + 2, j) -=
            (g.x * other.unknowns(own + 1, j) + g.y * other.unknowns(own + 2, j)) / 2;
      }
    }
  }
  return sum;
}

Columns JunctionWarp::pull(const Columns& forces, const Shape& a) const {
  const Columns on_pairs = transposed_times(of_warps_, forces);
  Columns on_warps = Columns::Zero(a.warps.rows(), forces.cols());
  for (Index i = 0, pair = 0; i < a.warps.rows(); ++i) {
    for (Index k = 0; k <= i; ++k, ++pair) {
      on_warps.row(i) += on_pairs.row(pair).cwiseProduct(a.warps.row(k));
      on_warps.row(k) += on_pairs.row(pair).cwiseProduct(a.warps.row(i));
    }
  }
  Columns sum = transposed_times(warp_rows_, on_warps);
  Columns on_tilts = Columns::Zero(2, forces.cols());
  for (Offset node = 0; node < count_of(places_); ++node) {
    const Offset own = Offset{3} * leaders_[node];
    const Point x = places_[node];
    for (Eigen::Index j = 0; j < sum.cols(); ++j) {
      const Point g{a.tilts(0, j), a.tilts(1, j)};
      const Point force{forces(3 * node, j), forces(3 * node + 1, j)};
      const double moment = forces(3 * node + 2, j);
      sum(own, j) += dot(g, force);
      sum(own + 1, j) -= g.x * moment / 2;
      sum(own + 2, j) -= g.y * moment / 2;
      const Point turn{a.unknowns(own + 1, j), a.unknowns(own + 2, j)};
      const Point on_tilt =
          (a.unknowns(own, j) - dot(g, x) / 2) * force - dot(g, force) / 2 * x - moment / 2 * turn;
      on_tilts(0, j) += on_tilt.x;
      on_tilts(1, j) += on_tilt.y;
    }
  }
  sum += transposed_times(tilt_rows_, on_tilts);
  sum.row(0).setZero();  // as shape_of has it
  for (Eigen::Index row = 3; row < sum.rows(); row += 3) sum.row(0) -= sum.row(row);
  return sum;
}

}  // namespace perfora
