#include "timed_solve.hpp"

#include "libraries.hpp"
#include "solvers/direct/catalog.hpp"
#include "solvers/linear/catalog.hpp"
#include "solvers/ordering/ordering.hpp"

namespace perfora {
namespace {

TimedSolve time_perfora(const std::string& name, const BlockMatrix& a, const Hints& hints, In b,
                        Out x) {
  const Spec spec = choose_solver(parse_spec(name));
  const SolverEntry& entry = find_named(solver_catalog(), spec.name, "solver");
  Index iterations = 0;
  TimedSolve run = measured([&] {
    iterations = entry.make(a, hints, Options(spec, entry.options))->solve(b, x, 1).iterations;
  });
  run.iterations = iterations;
  return run;
}

TimedSolve time_refactor(const BlockMatrix& a, const Hints& hints, In b, Out x) {
  const auto factor = factorize(parse_spec("multifrontal:ordering=dissection"), a, hints);
  TimedSolve run = measured([&] { factor->refactor(a); });
  std::ignore = factor->solve(b, x, 1);
  run.flops = std::get<double>(find_named(factor->costs().figures, "factor_flops", "figure").value);
  return run;
}

TimedSolve time_solver(const std::string& name, const BlockMatrix& a, const Hints& hints, In b,
                       Out x) {
  if (name == "refactor") return time_refactor(a, hints, b, x);
  if (name == lowercase(name)) return time_perfora(name, a, hints, b, x);
  if (name != "CHOLMOD-refactor") return time_library(name, a, b, x);
  ScalarRows rows(a, 0);
  const Order order = order_of_unknowns(order_nodes("dissection", a, hints.xy), a.block);
  return {refactor_with_cholmod(rows, order, b, x)};
}

}  // namespace

int run_benchmark(const Names& arguments, void (*run_rows)(const Names&)) try {
  if (arguments.size() == 2 && arguments[0] == "--solve") {
    solve_stored_system([&](const BlockMatrix& a, const Hints& hints, In b, Out x) {
      return time_solver(arguments[1], a, hints, b, x);
    });
  } else {
    run_rows(arguments);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

}  // namespace perfora
