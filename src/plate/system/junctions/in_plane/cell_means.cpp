#include "plate/system/junctions/in_plane/cell_means.hpp"

#include <numeric>

#include "plate/elements/hybrid.hpp"
#include "plate/elements/integrals.hpp"

namespace perfora {
namespace {

std::array<ElementVector, 2> mean_slope_rows(const ElementCell& cell) {
  std::array<ElementVector, 2> mean{};
  integrate(cell, 3, [&](Natural, const ShapeValues& shape, double area) {
    const std::array<ElementVector, 2> rows = slope_rows(cell, shape);
    for (int i = 0; i < 24; ++i)
      mean[i / 12][i % 12] += area / area_of(cell) * rows[i / 12][i % 12];
  });
  return mean;
}

std::array<ElementVector, 3> mean_force_rows(const ElementCell& cell) {
  const ElementMatrix stiffness = membrane_element().stiffness(cell);
  std::array<ElementVector, 3> mean{};
  for (int j = 0; j < 12; ++j) {
    std::array<Point, 4> on_corners;
    for (int k = 0; k < cell.n_corners; ++k)
      on_corners[k] = {stiffness[3 * k][j], stiffness[3 * k + 1][j]};
    const Triple column = mean_membrane_force(cell, on_corners);
    for (int i = 0; i < 3; ++i) mean[i][j] = column[i];
  }
  return mean;
}

}  // namespace

CellMeans::CellMeans(const Junctions& junctions, Index kind_number)
    : section_(junctions.tile().sections()[0]),
      n_sectors_(count_of(junctions.kind(kind_number).sectors)) {
  const JunctionKind& kind = junctions.kind(kind_number);
  const Plate& tile = junctions.tile();
  SparseEntries of_slopes;
  SparseEntries of_forces;
  for (int s = 0; s < n_sectors_; ++s) {
    for (Index c = 0; c < count_of(tile.mesh().cells); ++c) {
      if (!lies_in(junctions.pattern().tile, c, kind.sectors[s])) continue;
      const Cell& cell = tile.mesh().cells[c];
      const auto add = [&](SparseEntries& entries, const auto& rows) {
        for (int i = 0; i < count_of(rows); ++i) {
          for (int j = 0; j < 3 * cell.size(); ++j)
            entries.emplace_back(count_of(rows) * n_cells() + i,
                                 3 * kind.sectors[s].own_node[cell.node[j / 3]] + j % 3,
                                 rows[i][j]);
        }
      };
      add(of_slopes, mean_slope_rows(tile.element_cell(c)));
      add(of_forces, mean_force_rows(tile.element_cell(c)));
      areas.push_back(area_of(tile.mesh().nodes, cell));
      cells_.push_back({s, c, cell.size()});
    }
  }
  slopes = sparse_of(2 * n_cells(), 3 * count_of(kind.nodes), of_slopes);
  forces = sparse_of(3 * n_cells(), 3 * count_of(kind.nodes), of_forces);
}

Columns CellMeans::forces_of_heat(const TileLoads& loads) const {
  Columns strains = Columns::Zero(Offset{3} * n_cells(), Offset{n_sectors_} * loads.n_shapes());
  for (Index shape = 0; shape < loads.n_shapes(); ++shape) {
    const std::vector<CornerValues>& heat = loads.shape(shape).free_strain[membrane];
    for (Offset k = 0; !heat.empty() && k < n_cells(); ++k) {
      const auto [sector, c, n_corners] = cells_[k];
      const double mean = std::accumulate(heat[c].begin(), heat[c].end(), 0.0) / n_corners;
      strains.col(sector * loads.n_shapes() + shape).segment(3 * k, 2).setConstant(-mean);
    }
  }
  return forces_of(strains);
}

Columns CellMeans::forces_of(const Columns& strains) const {
  const double nu = section_.poisson;
  const double stiffness = section_.young * section_.thickness / (1 - nu * nu);
  Columns n(strains.rows(), strains.cols());
  for (Eigen::Index k = 0; k < n.rows(); k += 3) {
    n.row(k) = stiffness * (strains.row(k) + nu * strains.row(k + 1));
    n.row(k + 1) = stiffness * (strains.row(k + 1) + nu * strains.row(k));
    n.row(k + 2) = stiffness * (1 - nu) / 2 * strains.row(k + 2);
  }
  return n;
}

Columns CellMeans::pull(ColumnsIn cell_forces, const Columns& cell_slopes) const {
  Columns along(cell_slopes.rows(), cell_slopes.cols());
  for (Offset k = 0; k < n_cells(); ++k) {
    for (Eigen::Index j = 0; j < along.cols(); ++j) {
      const Eigen::Index of = std::min(j, cell_forces.cols() - 1);
      const Point a = areas[k] * Point{cell_slopes(2 * k, j), cell_slopes(2 * k + 1, j)};
      along(2 * k, j) = cell_forces(3 * k, of) * a.x + cell_forces(3 * k + 2, of) * a.y;
      along(2 * k + 1, j) = cell_forces(3 * k + 2, of) * a.x + cell_forces(3 * k + 1, of) * a.y;
    }
  }
  return along;
}

Columns CellMeans::mean_of(const Columns& by_cell) const {
  const Eigen::Index n = by_cell.rows() / n_cells();
  Columns sum = Columns::Zero(n, by_cell.cols());
  for (Index k = 0; k < n_cells(); ++k) sum += areas[k] * by_cell.middleRows(k * n, n);
  return sum / std::accumulate(areas.begin(), areas.end(), 0.0);
}

}  // namespace perfora
