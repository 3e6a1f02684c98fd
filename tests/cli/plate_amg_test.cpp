// Multigrid on a plate's own systems.
#include "io/json/case/read_case.hpp"
#include "plate/study/case_matrices.hpp"
#include "solvers/linear/checked_solve.hpp"
#include "support/systems.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

Case thin_plate(double size, Names changes = {}) {
  changes.push_back(fmt::format(R"(mesh={{"size": {0}, "hole_size": {0}}})", size));
  return parse_case(R"({
    "material": {"E": 210000, "nu": 0.3}, "thickness": 0.5,
    "geometry": {"outline": {"shape": "rectangle", "corner": [0, 0], "size": [200, 200]},
                 "holes": [{"shape": "circle", "center": [50, 50], "diameter": 50,
                            "pattern": {"kind": "grid", "count": [2, 2], "pitch": [100, 100]}}]},
    "supports": [{"on": "outline", "type": "clamped"}],
    "loads": [{"pressure": 1e-4}, {"on": "holes", "traction": [1, 0]}]})",
                    "case.json", changes);
}

// Also holds the answer to CHOLMOD's.
SolveRecord solved(const std::string& spec, const CaseSystem& system, const Hints& hints) {
  std::vector<double> x(system.rhs().size());
  std::vector<double> truth(x.size());
  checked_solve({"cholmod"}, system.stiffness(), system.hints(), system.rhs(), truth);
  SolveRecord record = checked_solve(parse_spec(spec), system.stiffness(), hints, system.rhs(), x);
  CHECK(relative_difference(x, truth) < 1e-6);
  return record;
}

TEST_CASE("multigrid's iterations do not grow as a thin plate is refined") {
  for (const Field field : both_fields) {
    std::vector<Index> counts;
    for (const double size : {6.0, 1.5}) {
      const Case study = thin_plate(size);
      const CaseSystem system(study, field);
      counts.push_back(solved("cg+amg:coarsest=100", system, system.hints()).report.iterations);
    }
    CHECK(counts[0] <= 30);
    CHECK(counts[1] <= counts[0] + 2);
  }
}

TEST_CASE("multigrid copes with turned axes, jumps in thickness and point supports") {
  for (const Names& changes : std::vector<Names>{
           {R"(geometry.outline={"shape": "circle", "center": [100, 100], "diameter": 240})",
            R"(supports.0.type="simply-supported")"},
           {R"(regions=[{"name": "rib", "shape": "rectangle", "corner": [85, 10],
                         "size": [30, 180], "thickness": 10}])"},
           {R"(supports=[{"at": [0, 0], "fix": ["w"]}, {"at": [200, 0], "fix": ["w"]},
                         {"at": [100, 200], "fix": ["w"]}])"}}) {
    INFO(changes.front());
    const Case study = thin_plate(4, changes);
    const CaseSystem system(study, Field::bending);
    CHECK(solved("cg+amg:coarsest=100", system, system.hints()).report.iterations <= 45);
  }
}

TEST_CASE("on a bare matrix, multigrid learns the motions of bending") {
  const Case study = thin_plate(3);
  for (const Field field : both_fields) {
    const SolveRecord record = solved("cg+amg:coarsest=200", CaseSystem(study, field), {});
    CHECK(record.report.iterations <= 35);
    CHECK(figure_of<std::string>(record.costs, "motions") ==
          (field == Field::bending ? "learnt" : "constant"));
  }
}

TEST_CASE("auto turns to multigrid when the factor does not fit, and a named solver does not") {
  const Case study = thin_plate(1.5);
  const CaseSystem system(study, Field::bending);
  Hints hints = system.hints();
  const SolveRecord roomy = solved("auto", system, hints);
  CHECK(roomy.solver == "multifrontal");
  hints.memory_limit = roomy.costs.memory_bytes;
  CHECK(solved("auto", system, hints).solver == "cg+amg");
  CHECK_THROWS_AS(solved("multifrontal", system, hints), MachineError);
  hints.memory_limit = 3 * system.stiffness().bytes();
  CHECK_THROWS_AS(solved("auto", system, hints), MachineError);
}

}  // namespace
}  // namespace perfora::testing
