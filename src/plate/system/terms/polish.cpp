#include "plate/system/terms/polish.hpp"

#include <numeric>

#include "plate/system/terms/assembly.hpp"
#include "plate/system/terms/springs.hpp"

namespace perfora {
namespace {

std::vector<double> unbalanced_forces(const FieldSystem& system, In loads, In moved) {
  const Plate& plate = system.plate();
  const Mesh& mesh = plate.mesh();
  std::vector<double> forces(loads.begin(), loads.end());
  const auto subtract = [&](Index c, int corner, const ElementMatrix& k, const ElementVector& q) {
    for (int i = 0; i < 3; ++i)
      forces[3 * mesh.cells[c].node[corner] + i] -= dot(k[3 * corner + i], q);
  };
  const auto stiffness = [&](Index c) {
    return element_of(system.field()).stiffness(plate.element_cell(c));
  };
  for_each_corner(
      plate, Sharing::among_twins, stiffness, [&](Index c, int corner, const ElementMatrix& k) {
        const Cell& cell = mesh.cells[c];
        ElementVector q = gather(cell, moved);
        const Triple first{q[0], q[1], q[2]};
        for (int i = 0; i < 3 * cell.size(); ++i) {
          q[i] -= rigid_motion(system.field(), first,
                               mesh.nodes[cell.node[i / 3]] - mesh.nodes[cell.node[0]])[i % 3];
        }
        subtract(c, corner, k, q);
      });
  const auto subtract_spring = [&](Index, Index c, const ElementMatrix& k) {
    for (int corner = 0; corner < mesh.cells[c].size(); ++corner)
      subtract(c, corner, k, gather(mesh.cells[c], moved));
  };
  for_each_spring(plate, system.field(), system.supports(), subtract_spring);
  return forces;
}

double largest_of(In values) {
  return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

}  // namespace

double stiffness_product(const FieldSystem& system, In moved) {
  const std::vector<double> forces =
      unbalanced_forces(system, std::vector<double>(moved.size()), moved);
  return -std::inner_product(forces.begin(), forces.end(), moved.begin(), 0.0);
}

void polish(const FieldSystem& system, Solver& solver, In loads, Out solution) {
  std::vector<double> correction(solution.size());
  double last_size = largest_of(solution);
  while (last_size > 1e-10 * largest_of(solution)) {
    std::vector<double> forces = unbalanced_forces(system, loads, system.displacements(solution));
    system.restraint().to_node_axes(forces);
    system.restraint().zero_held(forces);
    const bool solved = solver.solve(forces, correction, 1).stop == Stop::converged;
    if (!solved || !(largest_of(correction) < last_size / 2)) return;
    std::ranges::transform(solution, correction, solution.begin(), std::plus());
    last_size = largest_of(correction);
  }
}

}  // namespace perfora
