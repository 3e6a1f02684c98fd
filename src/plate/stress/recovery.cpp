#include "plate/stress/recovery.hpp"

#include "plate/elements/integrals.hpp"
#include "plate/elements/parent.hpp"
#include "plate/system/terms/assembly.hpp"

namespace perfora {
namespace {

// Calls use(cell, corner, stress) for each cell's own stress at each of its corners.
template <class Use>
void for_each_corner_stress(const Plate& plate, Field field, const Loading& loading,
                            const PlateState& state, const Use& use) {
  const bool is_stretched = field == membrane && !state.stretch.in_cells.empty();
  const Element& element = element_of(field);
  const std::vector<Cell>& cells = plate.mesh().cells;
  const std::vector<CornerValues>& strain = loading.free_strain[field];
  std::vector<ElementVector> held(strain.size());
#pragma omp parallel for
  for (Index c = 0; c < count_of(held); ++c)
    held[c] = element.free_strain(plate.element_cell(c), strain[c]).stress;
  const auto matrix_of = [&](Index c) { return element.stress(plate.element_cell(c)); };
  for_each_corner(plate, Sharing::among_twins, matrix_of,
                  [&](Index c, int k, const ElementMatrix& s) {
                    const ElementVector q = gather(cells[c], state.displacement[field]);
                    Triple stress{};
                    for (int i = 0; i < 3; ++i) {
                      stress[i] = dot(s[3 * k + i], q) + (held.empty() ? 0 : held[c][3 * k + i]);
                      if (is_stretched) stress[i] += state.stretch.in_cells[c].stress[3 * k + i];
                    }
                    use(c, k, stress);
                  });
}

// A sum, and how many terms it has.
struct Mean {
  Triple sum{};
  int count = 0;

  void add(const Triple& term) {
    add_scaled(sum, 1, term);
    ++count;
  }
  Triple value() const {
    Triple mean{};
    add_scaled(mean, 1.0 / std::max(count, 1), sum);
    return mean;
  }
};

}  // namespace

std::map<Index, Point> inner_lines_of(const Mesh& mesh, const FieldSupports& supports,
                                      const Loading& loading) {
  std::map<Index, Point> along;
  const auto add = [&](const Edge& edge) {
    if (!edge.is_outer()) along[edge.from] = along[edge.to] = mesh.chord(edge);
  };
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    if (supports.edges[e] != EdgeState::free) add(mesh.edges[e]);
  }
  for (const EdgeLoad& load : loading.on_edges) {
    for (const Index e : load.edges) add(mesh.edges[e]);
  }
  return along;
}

void average_stresses(const Plate& plate, const Sites& sites, Field field,
                      const FieldSupports& supports, const Loading& loading, PlateState& state) {
  const Mesh& mesh = plate.mesh();
  const std::map<Index, Point> lines = inner_lines_of(mesh, supports, loading);
  std::vector<std::array<Mean, 2>> sides(sites.count());  // the second only on those lines
  const auto add = [&](Index c, int k, const Triple& own) {
    const Index node = mesh.cells[c].node[k];
    const auto line = lines.find(node);
    const bool beyond =
        line != lines.end() &&
        cross(line->second, center_of(mesh.nodes, mesh.cells[c]) - mesh.nodes[node]) < 0;
    sides[sites.at(node, plate.section_number(c))][beyond ? 1 : 0].add(own);
  };
  for_each_corner_stress(plate, field, loading, state, add);
  for (Index site = 0; site < sites.count(); ++site) {
    const auto [near, far] = sides[site];
    if (near.count > 0 && far.count > 0)
      state.line_sides[field][site] = {near.value(), far.value()};
    state.stress[field][site] = far.count > 0 && von_mises(far.value()) > von_mises(near.value())
                                    ? far.value()
                                    : near.value();
  }
}

void find_shear_forces(const Plate& plate, const Sites& sites, PlateState& state) {
  const std::vector<Cell>& cells = plate.mesh().cells;
  const auto site_of = [&](Index c, int k) {
    return sites.at(cells[c].node[k], plate.section_number(c));
  };
  std::vector<double> area(sites.count());
  for (Index c = 0; c < count_of(cells); ++c) {
    const double own = area_of(plate.mesh().nodes, cells[c]);
    for (int k = 0; k < cells[c].size(); ++k) area[site_of(c, k)] += own;
  }
  const std::vector<Triple>& stress = state.stress[bending];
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
  for (const EdgeShear& edge : std::exchange(state.edge_shear, {})) {
    Point& shear = state.shear[edge.site];
    const Point outward = -left_of(edge.tangent);
    shear = edge.along * edge.tangent + edge.outward.value_or(dot(shear, outward)) * outward;
  }
}

// Taken from the nodal forces, these means balance the loads exactly, so that they neither resist
// nor drive the tilt of a free plate unless the loads do.
std::vector<Triple> membrane_forces(const Plate& plate, const Loading& loading, In displacements) {
  const Mesh& mesh = plate.mesh();
  const std::vector<CornerValues>& strain = loading.free_strain[membrane];
  std::vector<std::array<Point, 4>> nodal(mesh.cells.size());
  const auto stiffness = [&](Index c) {
    return membrane_element().stiffness(plate.element_cell(c));
  };
  for_each_corner(plate, Sharing::among_twins, stiffness,
                  [&](Index c, int k, const ElementMatrix& matrix) {
                    const ElementVector q = gather(mesh.cells[c], displacements);
                    nodal[c][k] = {dot(matrix[3 * k], q), dot(matrix[3 * k + 1], q)};
                  });
  std::vector<Triple> forces(mesh.cells.size());
#pragma omp parallel for
  for (Index c = 0; c < count_of(forces); ++c) {
    const ElementCell cell = plate.element_cell(c);
    const ElementVector heat =
        strain.empty() ? ElementVector{} : membrane_element().free_strain(cell, strain[c]).load;
    for (int k = 0; k < cell.n_corners; ++k) nodal[c][k] += -Point{heat[3 * k], heat[3 * k + 1]};
    forces[c] = mean_membrane_force(cell, nodal[c]);
  }
  return forces;
}

}  // namespace perfora
