#include "solvers/linear/comparison.hpp"

#include <algorithm>
#include <new>

#include "solvers/linear/catalog.hpp"

namespace perfora {
namespace {

// So that the weakest method does not keep the others' results waiting for hours.
Spec with_bounded_iterations(Spec spec) {
  const std::vector<OptionSpec>& options =
      find_named(solver_catalog(), spec.name, "solver").options;
  if (std::ranges::count(options, "max_iterations", &OptionSpec::name) > 0) {
    spec.options["max_iterations"] = "20000";
  }
  return spec;
}

}  // namespace

std::vector<Trial> compare_solvers(const Names& specs, const BlockMatrix& a, const Hints& hints,
                                   In b, const Progress& progress) {
  const bool all = specs.empty();
  std::vector<Trial> trials;
  std::vector<double> x(b.size());
  for (const std::string& text : all ? names_of(solver_catalog()) : specs) {
    if (progress) progress(text);
    const Spec spec = all ? with_bounded_iterations({text}) : parse_spec(text);
    Trial trial{text, {.solver = choose_solver(spec).name, .n_unknowns = a.n_unknowns()}};
    try {
      trial.record = attempt_solve(spec, a, hints, b, x);
      trial.ran = true;
      if (trial.record.failure) trial.error = trial.record.failure->what();
    } catch (const InputError& error) {
      if (all) continue;
      trial.error = error.what();
    } catch (const Error& error) {
      trial.error = error.what();
    } catch (const std::bad_alloc&) {
      trial.error = "out of memory";
    }
    trials.push_back(std::move(trial));
  }
  return trials;
}

std::string_view outcome_of(const Trial& trial) {
  if (!trial.ran) return "refused";
  const Stop stop = trial.record.report.stop;
  return name_of(trial.error.empty() || stop == Stop::iteration_limit ? stop : Stop::breakdown);
}

}  // namespace perfora
