#include "cli/case_input.hpp"

#include "cli/script_process.hpp"
#include "io/json/case/read_case.hpp"
#include "plate/study/case_matrices.hpp"
#include "solvers/eigenvalues/checked_eigensolve.hpp"
#include "solvers/linear/catalog.hpp"

namespace perfora {

std::vector<Flag> with_case_flags(std::vector<Flag> own) {
  own.insert(
      own.end(),
      {{"--set", "PATH=JSON", "Change a value of the case, as in mesh.size=2", Flag::Times::any},
       {"--max-nodes", "N", "Refuse a larger mesh (default: 5000000)"},
       {"--allow-scripts", "", "Let the mesh be a .geo file, which can run commands"}});
  return with_common_flags(std::move(own));
}

Case load_case(const Path& path, const Arguments& arguments, const Names& varied) {
  Case study = read_case(path, arguments.all("--set"), varied);
  if (const auto spec = arguments.text("--solver"))
    check_solver_spec(study.settings.solver = parse_spec(*spec));
  if (const auto spec = arguments.text("--eigensolver"))
    check_eigensolver_spec(study.settings.eigensolver = parse_spec(*spec));
  study.settings.memory_limit = arguments.memory_limit();
  study.mesh.max_nodes = arguments.count("--max-nodes").value_or(study.mesh.max_nodes);
  if (arguments.has("--allow-scripts")) study.mesh.run_script = run_script_in_child;
  if (arguments.has("--export-matrices")) {
    blaming_case(path, [&] { require_matrices(study); });
    study.mesh.condense = false;  // a mesh that only shows junctions has no matrices
  }
  return study;
}

}  // namespace perfora
