#include "plate/system/junctions/in_plane/local_stretch.hpp"

namespace perfora {

LocalStretch::LocalStretch(const Junctions& junctions, Index kind_number, const TileLoads& loads)
    : kind_(&junctions.kind(kind_number)),
      bodies_{&junctions.in(membrane).bodies[kind_number],
              &junctions.in(bending).bodies[kind_number]},
      means_(junctions, kind_number),
      tilt_rows_(means_.tilts_of(bodies_[bending]->shapes)),
      of_heat_(means_.forces_of_heat(loads)) {}

void LocalStretch::shift(Columns& in_plane, const Columns& bent, const Columns& tilts,
                         double sense) const {
  for (Eigen::Index row = 0; row < in_plane.rows(); row += 3) {
    for (Eigen::Index j = 0; j < in_plane.cols(); ++j) {
      const Triple by = shift_of_tilt({tilts(0, j), tilts(1, j)}, kind_->nodes[row / 3],
                                      {bent(row, j), bent(row + 1, j), bent(row + 2, j)});
      for (int c = 0; c < 3; ++c) in_plane(row + c, j) += sense * by[c];
    }
  }
}

LocalStretch::Added LocalStretch::respond(const PerField<Columns>& linear, const Columns& tilts,
                                          const Columns& amounts) const {
  Added added;
  Columns slopes = times(means_.slopes, linear[bending]);
  added.strains.resize(means_.forces.rows(), slopes.cols());
  Columns weighted(added.strains.rows(), slopes.cols());
  for (Offset k = 0; k < means_.n_cells(); ++k) {
    slopes.middleRows(2 * k, 2) -= tilts;
    added.strains.middleRows(3 * k, 2) = slopes.middleRows(2 * k, 2).cwiseAbs2() / 2;
    added.strains.row(3 * k + 2) = slopes.row(2 * k).cwiseProduct(slopes.row(2 * k + 1));
    weighted.middleRows(3 * k, 3) = -means_.areas[k] * added.strains.middleRows(3 * k, 3);
  }
  added.loads[membrane] = transposed_times(means_.forces, weighted);
  added.moved[membrane] = bodies_[membrane]->inner.solve(added.loads[membrane]);

  const Columns forces = times(means_.forces, linear[membrane] + added.moved[membrane]) +
                         means_.forces_of(added.strains) + times(of_heat_, amounts);
  added.loads[bending] = -transposed_times(means_.slopes, means_.pull(forces, slopes));
  added.moved[bending] = bodies_[bending]->inner.solve(added.loads[bending]);
  return added;
}

}  // namespace perfora
