#include "io/files/tables.hpp"

#include "support/testing.hpp"

namespace perfora::testing {

TEST_CASE("the table of residuals names its load cases") {
  const ScratchFolder folder;
  const SolveRecord record{"bending", "cg", 2, true, {.residuals = {{1, 0.5}, {1}}}};
  write_residuals(folder / "r.csv", {&record, 1}, {"dead", "=live"});
  CHECK(read_file(folder / "r.csv") ==
        "load_case,field,solver,iteration,residual\ndead,bending,cg,0,1.000000e+00\n"
        "dead,bending,cg,1,5.000000e-01\n'=live,bending,cg,0,1.000000e+00\n");
}

}  // namespace perfora::testing
