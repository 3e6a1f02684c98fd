#include "plate/study/case_matrices.hpp"

#include "plate/analysis/modes.hpp"
#include "plate/study/cell.hpp"
#include "solvers/matrix/formats/write_matrix.hpp"

namespace perfora {
namespace {

std::vector<double> node_angles(const FieldSystem& system) {
  std::vector<double> angles(system.plate().n_nodes());
  for (const HeldNode& node : system.restraint().nodes())
    angles[node.node] = std::atan2(node.axis.y, node.axis.x) / degree;
  return angles;
}

}  // namespace

CaseSystem::CaseSystem(const Case& study, std::optional<Field> field)
    : memory_limit_(study.settings.memory_limit),
      mesh_(mesh_case(study, warnings_)),
      plate_(mesh_, study.model),
      problem_(plate_, field.value_or(study.fields()[bending] ? bending : membrane),
               loadings_of(plate_)) {}

NodeAngles export_matrices(const Case& study, const Mesh& mesh,
                           const std::function<Path(const std::string&)>& path_for) {
  if (study.kind().makes_own_model) return export_matrices(cell_case(study), mesh, path_for);
  const Plate plate(mesh, study.model);
  const bool has_prestress = study.kind().buckles || study.modes.prestress;
  PerField<bool> fields = study.fields();
  if (!fields[membrane] && !fields[bending]) fields = {true, true};

  NodeAngles angles;
  for (const Field field : both_fields) {
    if (!fields[field]) continue;
    const auto path_of = [&](const char* letter) {
      return path_for(fmt::format("{}_{}.mtx", letter, field_names[field]));
    };
    const auto write_system = [&](const FieldSystem& system) {
      write_matrix(path_of("K"), system.stiffness());
      if (plate.mass()) write_matrix(path_of("M"), system.mass(study.modes.lumped));
      if (has_prestress && field == bending) {
        Results unused;
        write_matrix(path_of("Kg"), system.geometric_stiffness(prestress_of(
                                        plate, study.modes.load_case, study.settings, unused)));
      }
      angles.push_back(node_angles(system));
    };
    if (study.kind().reports_stresses || (field == membrane && !study.modes.fields[membrane])) {
      const StaticSystem problem(plate, field, loadings_of(plate));
      write_system(problem.system);
      write_vectors(path_of("f"), problem.rhs, 3 * plate.n_nodes());
    } else {
      write_system(FieldSystem(
          plate, field, study.kind().vibrates ? Pinning::leave_free : Pinning::pin_free_motions));
    }
  }
  return angles;
}

}  // namespace perfora
