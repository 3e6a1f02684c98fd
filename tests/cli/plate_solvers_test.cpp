// The solvers on a plate's own systems.
#include <nlohmann/json.hpp>

#include "io/json/case/read_case.hpp"
#include "plate/study/case_matrices.hpp"
#include "plate/study/mesh_case.hpp"
#include "support/every_solver.hpp"
#include "support/program.hpp"

namespace perfora::testing {
namespace {

const std::string holed_plate = R"({
  "material": {"E": 210000, "nu": 0.3}, "thickness": 1,
  "geometry": {"outline": {"shape": "rectangle", "corner": [0, 0], "size": [90, 60]},
               "holes": [{"shape": "circle", "center": [40, 32], "diameter": 24}]},
  "mesh": {"size": 8, "hole_size": 5},
  "supports": [{"on": "left", "type": "clamped"}],
  "load_cases": {"tip": [{"on": "right", "force": [0, 100, -1]}],
                 "wind": [{"pressure": 1e-3}, {"on": "top", "traction": [1, 0]}]}})";

TEST_CASE("every solver agrees with a dense solve on both fields of a plate") {
  const Case study = parse_case(holed_plate);
  for (const Field field : both_fields) {
    INFO(field_names[field]);
    const CaseSystem system(study, field);
    check_every_solver(system.stiffness(), system.hints(), system.rhs(), grid_solvers_and({}),
                       1e-7);
  }
}

TEST_CASE("every solver refuses a plate that nothing holds, given as a bare matrix") {
  const Case study = parse_case(holed_plate, "case.json", {"supports=[]"});
  std::vector<Warning> warnings;
  const Mesh mesh = mesh_case(study, warnings);
  const Plate unheld(mesh, study.model);
  for (const Field field : both_fields) {
    const PlateSystem system(unheld, only(field), Pinning::leave_free);
    const BlockMatrix& k = system.stiffness();
    check_every_solver(k, {}, random_numbers(k.n_unknowns(), 1), names_of(solver_catalog()), 0);
  }
}

TEST_CASE("compare takes a case and a field") {
  const ScratchFolder folder;
  write_file(folder / "plate.json", holed_plate);
  const auto compare = [&](Names flags) {
    flags.insert(flags.begin(), {"compare", "plate.json", "--json", "--solvers", "skyline cg+ad"});
    return run_program(folder, flags);
  };
  const auto by_default = compare({}).json()["solves"][1];
  const auto in_plane = compare({"--field", "membrane"}).json()["solves"][1];
  CHECK(by_default["field"] == "bending");
  CHECK(in_plane["field"] == "membrane");
  CHECK(in_plane["iterations"] < by_default["iterations"]);
  check_contains(read_file(folder / "output/plate/residuals.csv"), "wind,membrane,cg+ad,0,");
  check_contains(compare({"--field", "both"}).err, "membrane or bending");
  check_contains(compare({"--grid", "3,3"}).err, "not for a case");
  check_contains(
      compare({"--field", "membrane", "--set", R"(load_cases={"p": [{"pressure": 1}]})"}).err,
      "no load");
  check_contains(run_program(folder, {"list"}).out, "E 210 GPa");
}

}  // namespace
}  // namespace perfora::testing
