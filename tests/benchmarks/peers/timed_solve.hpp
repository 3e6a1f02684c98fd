#pragma once

#include "stored_system.hpp"

namespace perfora {

// The main function of a benchmark that starts itself for each solve, as `--solve SOLVER`. That is
// CHOLMOD, MUMPS, PARDISO or a spec of Perfora's; "refactor" and "CHOLMOD-refactor" time a second
// factorization in the order of `dissection`. Any other arguments go to `run_rows`.
int run_benchmark(const Names& arguments, void (*run_rows)(const Names&));

}  // namespace perfora
