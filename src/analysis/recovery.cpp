#include "analysis/recovery.hpp"

#include "analysis/assembly.hpp"
#include "elements/parent.hpp"

namespace perfora {
namespace {

// Calls use(cell, corner, stress) for each cell's own stress at each of its corners.
template <class Use>
void for_each_corner_stress(const Plate& plate, Field field, const Loading& loading,
                            In displacements, const Use& use) {
  const Element& element = element_of(field);
  const std::vector<Cell>& cells = plate.mesh().cells;
  const auto matrix_of = [&](Index c) { return element.stress(plate.element_cell(c)); };
  for_each_corner(plate, Sharing::among_twins, matrix_of,
                  [&](Index c, int k, const ElementMatrix& s) {
                    const ElementVector q = gather(cells[c], displacements);
                    use(c, k, Triple{dot(s[3 * k], q), dot(s[3 * k + 1], q), dot(s[3 * k + 2], q)});
                  });
  const std::vector<CornerValues>& strain = loading.free_strain[field];
  if (strain.empty()) return;
  const auto held_stress = [&](Index c) {
    return element.free_strain(plate.element_cell(c), strain[c]).stress;
  };
  for_each_corner(plate, Sharing::none, held_stress, [&](Index c, int k, const ElementVector& s) {
    use(c, k, Triple{s[3 * k], s[3 * k + 1], s[3 * k + 2]});
  });
}

}  // namespace

void average_stresses(const Plate& plate, const Sites& sites, Field field, const Loading& loading,
                      PlateState& state) {
  const std::vector<Cell>& cells = plate.mesh().cells;
  const auto site_of = [&](Index c, int k) {
    return sites.at(cells[c].node[k], plate.section_number(c));
  };
  std::vector<int> n_cells(sites.count());
  std::vector<double> area(sites.count());
  for (Index c = 0; c < count_of(cells); ++c) {
    const double own = area_of(plate.mesh().nodes, cells[c]);
    for (int k = 0; k < cells[c].size(); ++k) {
      ++n_cells[site_of(c, k)];
      area[site_of(c, k)] += own;
    }
  }
  std::vector<Triple>& stress = state.stress[field];
  for_each_corner_stress(plate, field, loading, state.displacement[field],
                         [&](Index c, int k, const Triple& own) {
                           add_scaled(stress[site_of(c, k)], 1.0 / n_cells[site_of(c, k)], own);
                         });
  if (field == membrane) return;

  // A thin element's own shear does not converge; the divergence of the mean moments does.
  const auto divergence = [&](Index c) {
    const ShapeValues shape = shape_at(plate.element_cell(c), natural_center(cells[c].size()));
    Point shear;
    for (int k = 0; k < cells[c].size(); ++k) {
      const auto [xx, yy, xy] = stress[site_of(c, k)];
      shear += {dot({xx, xy}, shape.gradient[k]), dot({xy, yy}, shape.gradient[k])};
    }
    return area_of(plate.mesh().nodes, cells[c]) * shear;
  };
  for_each_corner(plate, Sharing::none, divergence, [&](Index c, int k, Point shear) {
    state.shear[site_of(c, k)] += shear / area[site_of(c, k)];
  });
}

std::vector<Triple> membrane_forces(const Plate& plate, const Loading& loading, In displacements) {
  const std::vector<Cell>& cells = plate.mesh().cells;
  std::vector<std::array<Triple, 4>> at_corners(cells.size());
  for_each_corner_stress(
      plate, membrane, loading, displacements,
      [&](Index c, int k, const Triple& own) { add_scaled(at_corners[c][k], 1, own); });
  std::vector<Triple> forces(cells.size());
  for (Index c = 0; c < count_of(cells); ++c) {
    for (const Triple& own : at_corners[c])
      add_scaled(forces[c], plate.section_of(c).thickness / cells[c].size(), own);
  }
  return forces;
}

}  // namespace perfora
