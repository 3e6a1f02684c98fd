#include "plate/system/junctions/cut_values.hpp"

namespace perfora {
namespace {

// A change of deflection, seen from a frame with the tilt g, moves a node in the plane by this.
// Its transpose gives the part that the forces in the plane have in the balance across it.
void add_slide(double* in_plane, Point g, const double* bent) {
  const Triple by = shift_of_tilt(g, {}, {bent[0], bent[1], bent[2]});
  for (int c = 0; c < 3; ++c) in_plane[c] += by[c];
}

Triple lift_of(Point g, const Triple& in_plane) {
  return {g.x * in_plane[0] + g.y * in_plane[1], -g.x * in_plane[2] / 2, -g.y * in_plane[2] / 2};
}

}  // namespace

CutValues::CutValues(const PatternState& state)
    : state_(state), pattern_(state.junctions.pattern()), kinds_(pattern_.kinds.size()) {
  for (const Field field : both_fields) {
    if (state.moved[field].empty()) continue;
    fields_.push_back(field);
    start_from_shapes(field);
  }
  in_parallel(count_of(kinds_), [this](Index k) { prepare_kind(k); });
  if (!state.is_large) return;

  // The shapes in the plane are those of the cut in its own tilted frame.
  std::vector<std::vector<Point>> places(pattern_.tiling.n_sides() / 2);
  for (int d = 0; d < count_of(places); ++d) places[d] = pattern_.cut_nodes(d);
  for (Index c = 0; c < count_of(pattern_.cuts); ++c) {
    const PatternCut& cut = pattern_.cuts[c];
    Index k = 0;
    for (const Point x : places[cut.direction]) {
      const double* const bent = &values_[bending](c, k);
      const double height = bent[0] - state.moved[bending][Offset{3} * cut.first_node];
      for (const double by : shift_of_tilt(tilt_of(cut), x, {height, bent[1], bent[2]}))
        values_[membrane](c, k++) -= by;
    }
  }
  // That costs most, and among so many holes it changes a peak by well under 1%.
  constexpr Index many_tiles = 3000;
  if (state.is_on_the_way() && pattern_.n_tiles() > many_tiles) return;
  stretch_loads_.resize(state.junctions.batches().size());
  stretch_motions_.resize(stretch_loads_.size());
  in_parallel(count_of(stretch_loads_), [this](Index b) { find_local_stretch(b); });
}

void CutValues::start_from_shapes(Field field) {
  const std::vector<Columns>& shapes = state_.junctions.in(field).cut_shapes;
  for (const Columns& own : shapes) width_ = std::max(width_, static_cast<Index>(own.rows()));
  values_[field].resize(count_of(pattern_.cuts), width_);
#pragma omp parallel for
  for (Index c = 0; c < count_of(pattern_.cuts); ++c) {
    const Columns& own = shapes[pattern_.cuts[c].direction];
    const double* const unknowns = &state_.moved[field][Offset{3} * pattern_.cuts[c].first_node];
    for (Index row = 0; row < own.rows(); ++row)
      values_[field](c, row) = own.row(row).dot(Eigen::RowVectorXd::Map(unknowns, own.cols()));
  }
}

void CutValues::prepare_kind(Index k) {
  const JunctionKind& kind = pattern_.kinds[k];
  for (const Field field : fields_) {
    const Substructure& body = state_.junctions.in(field).bodies[k];
    const Columns loads = state_.loads.on(kind, field);
    kinds_[k].border_loads[field] = transposed_times(body.shapes, loads);
    kinds_[k].motions[field] = body.inner.solve(loads);
  }
  if (state_.is_large) kinds_[k].stretch = LocalStretch(state_.junctions, k, state_.loads);
}

void CutValues::find_local_stretch(Index batch_number) {
  const JunctionBatch batch = state_.junctions.batches()[batch_number];
  const JunctionKind& kind = pattern_.kinds[batch.kind];
  const Frame frame = frame_of(batch);
  const auto body = [&](Field field) -> const Substructure& {
    return state_.junctions.in(field).bodies[batch.kind];
  };
  PerField<Columns> linear;
  for (const Field field : both_fields)
    linear[field] = times(body(field).shapes, frame.border[field]) +
                    times(kinds_[batch.kind].motions[field], frame.amounts);
  const LocalStretch::Added added =
      kinds_[batch.kind].stretch.respond(linear, frame.tilts, frame.amounts);
  for (const Field field : both_fields) {
    stretch_loads_[batch_number][field] = transposed_times(body(field).shapes, added.loads[field]);
    stretch_motions_[batch_number][field] =
        added.moved[field].middleRows(Offset{3} * kind.n_border, 3 * kind.n_on_sides);
  }
}

Point CutValues::tilt_of(const PatternCut& cut) const {
  const In own = state_.moved[bending].subspan(std::size_t{3} * cut.first_node, 3);
  return {-own[2], own[1]};
}

Columns CutValues::border_of(JunctionBatch batch, Field field) const {
  const JunctionKind& kind = pattern_.kinds[batch.kind];
  Columns border(3 * kind.n_border, batch.count);
  for (Index j = 0; j < batch.count; ++j) {
    Index row = 0;
    for (int c = 0; c < count_of(kind.cuts); ++c) {
      const double* const own = values_[field].row(kind.cut(batch.first + j, c)).data();
      for (Index k = 0; k < 3 * kind.cuts[c].n_nodes; ++k) border(row++, j) = own[k];
    }
    for (const Index node : kind.nodes_of(batch.first + j).last(kind.kept.size())) {
      for (int c = 0; c < 3; ++c) border(row++, j) = state_.moved[field][3 * node + c];
    }
  }
  return border;
}

CutValues::Frame CutValues::frame_of(JunctionBatch batch) const {
  Frame frame;
  frame.amounts = state_.share * state_.loads.amounts(batch);
  for (const Field field : fields_) frame.border[field] = border_of(batch, field);
  if (!state_.is_large) return frame;
  const LocalStretch& stretch = kinds_[batch.kind].stretch;
  frame.tilts = stretch.tilts(frame.border[bending]);
  stretch.shift(frame.border[membrane], frame.border[bending], frame.tilts, 1);
  return frame;
}

// The forces that a batch's junctions leave on their borders.
PerField<Columns> CutValues::unbalanced(Index batch_number, PerField<double>& energy) const {
  const JunctionBatch batch = state_.junctions.batches()[batch_number];
  const Frame frame = frame_of(batch);
  PerField<Columns> forces;
  for (const Field field : fields_) {
    const Columns inner =
        times(state_.junctions.in(field).bodies[batch.kind].stiffness, frame.border[field]);
    energy[field] = inner.cwiseProduct(frame.border[field]).sum();
    forces[field] = times(kinds_[batch.kind].border_loads[field], frame.amounts) - inner;
    if (!stretch_loads_.empty()) forces[field] += stretch_loads_[batch_number][field];
  }
  if (!state_.is_large) return forces;
  const JunctionKind& kind = pattern_.kinds[batch.kind];
  const Columns& pull = forces[membrane];
  for (Index j = 0; j < batch.count; ++j) {
    for (int c = 0; c < count_of(kind.cuts); ++c) {
      const Point kink = Point{frame.tilts(0, j), frame.tilts(1, j)} -
                         tilt_of(pattern_.cuts[kind.cut(batch.first + j, c)]);
      for (Index k = 0; k < kind.cuts[c].n_nodes; ++k) {
        const Index row = 3 * (kind.cuts[c].first_node + k);
        const Triple lift = lift_of(kink, {pull(row, j), pull(row + 1, j), pull(row + 2, j)});
        for (int i = 0; i < 3; ++i) forces[bending](row + i, j) += lift[i];
      }
    }
  }
  return forces;
}

// Returns the energy that this releases.
double CutValues::relax(Index cut_number, const PerField<Columns>& forces, Field field) {
  const PatternCut& cut = pattern_.cuts[cut_number];
  const Columns& flexibility = state_.junctions.in(field).flexibilities.at(cut.surroundings());
  const Eigen::Index n = flexibility.rows();
  const auto own = forces[field].row(cut_number);
  const Eigen::RowVectorXd force = own.head(n) + own.segment(width_, n);
  Eigen::RowVectorXd change(n);
  for (Eigen::Index k = 0; k < n; ++k) change[k] = flexibility.row(k).dot(force);
  values_[field].row(cut_number).head(n) += change;
  for (Eigen::Index k = 0; state_.is_large && field == bending && k < n; k += 3)
    add_slide(&values_[membrane](cut_number, k), -tilt_of(cut), &change[k]);
  return change.dot(force);
}

PerField<CutValues::Energies> CutValues::correct() {
  const std::vector<JunctionBatch>& batches = state_.junctions.batches();
  PerField<Columns> forces;  // a row for each cut, with those from both its hands
  for (const Field field : fields_)
    forces[field].resize(count_of(pattern_.cuts), Offset{2} * width_);
  std::vector<PerField<double>> stored(batches.size());
  in_parallel(count_of(batches), [&](Index b) {
    const JunctionKind& kind = pattern_.kinds[batches[b].kind];
    const PerField<Columns> own = unbalanced(b, stored[b]);
    for (Index j = 0; j < batches[b].count; ++j) {
      for (int c = 0; c < count_of(kind.cuts); ++c) {
        const Index number = kind.cut(batches[b].first + j, c);
        const PatternCut& cut = pattern_.cuts[number];
        const Index start = cut.kinds[0] == batches[b].kind && cut.places[0] == c ? 0 : width_;
        const Index n = 3 * kind.cuts[c].n_nodes;
        for (const Field field : fields_)
          forces[field].row(number).segment(start, n) =
              own[field].col(j).segment(Offset{3} * kind.cuts[c].first_node, n);
      }
    }
  });

  PerField<Energies> energies;
  std::vector<double> released(pattern_.cuts.size());
  for (const Field field : fields_) {
#pragma omp parallel for
    for (Index c = 0; c < count_of(released); ++c) released[c] = relax(c, forces, field);
    for (const double energy : released) energies[field].released += energy;
    for (const PerField<double>& energy : stored) energies[field].of_junctions += energy[field];
  }
  return energies;
}

PerField<Columns> CutValues::tile_borders() const {
  const TileMesh& tile = pattern_.tile;
  PerField<Columns> borders;
  for (const Field field : fields_)
    borders[field].resize(pattern_.n_tiles(), Offset{3} * tile.n_border);
  in_parallel(count_of(state_.junctions.batches()), [&](Index b) {
    const JunctionBatch batch = state_.junctions.batches()[b];
    const JunctionKind& kind = pattern_.kinds[batch.kind];
    const Index first = 3 * kind.n_border;
    const Index n = 3 * kind.n_on_sides;
    const Frame frame = frame_of(batch);
    PerField<Columns> known;
    for (const Field field : fields_) {
      Columns on_sides =
          times(state_.junctions.in(field).bodies[batch.kind].shapes.middleRows(first, n),
                frame.border[field]) +
          times(kinds_[batch.kind].motions[field].middleRows(first, n), frame.amounts);
      if (!stretch_motions_.empty()) on_sides += stretch_motions_[b][field];
      known[field].resize(first + n, batch.count);
      known[field].topRows(first) = frame.border[field];
      known[field].bottomRows(n) = on_sides;
    }
    if (state_.is_large)
      kinds_[batch.kind].stretch.shift(known[membrane], known[bending], frame.tilts, -1);
    for (int s = 0; s < count_of(kind.sectors); ++s) {
      for (Index row = 0; row < 3 * tile.n_border; ++row) {
        if (tile.sector_of_node[row / 3] != kind.sectors[s].number) continue;
        const Index own = 3 * kind.sectors[s].own_node[row / 3] + row % 3;
        for (const Field field : fields_) {
          for (Index j = 0; j < batch.count; ++j)
            borders[field](kind.tile(batch.first + j, s), row) = known[field](own, j);
        }
      }
    }
  });
  return borders;
}

}  // namespace perfora
