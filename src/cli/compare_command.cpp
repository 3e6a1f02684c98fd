#include <sstream>

#include "cli/console.hpp"
#include "cli/matrix_input.hpp"
#include "cli/output_folder.hpp"
#include "cli/solver_commands.hpp"
#include "core/stopwatch.hpp"
#include "iterative/catalog.hpp"
#include "json/solve_summary.hpp"
#include "report/solve_tables.hpp"

namespace perfora {
namespace {

// The system that the solvers are compared on.
struct Subject {
  std::string title;
  std::string field;
  std::vector<Path> inputs;
  const BlockMatrix& k;
  In b;
  Hints hints;
  Names load_cases;
};

Names solver_specs(const Arguments& arguments) {
  Names specs;
  std::istringstream words(arguments.text("--solvers").value_or(""));
  for (std::string word; words >> word;) {
    if (word.ends_with(',')) word.pop_back();
    // Commas part options; in a word without options they can only part solvers.
    for (const std::string_view spec :
         split(word, word.find(':') == std::string::npos ? ',' : ' ')) {
      if (!spec.empty()) check_solver_spec(parse_spec(specs.emplace_back(spec)));
    }
  }
  if (arguments.has("--solvers") && specs.empty()) {
    throw InputError("--solvers is empty. Give names between spaces: \"skyline cg+block-ic\".");
  }
  return specs;
}

void compare_on(const Subject& subject, const Names& specs, const Arguments& arguments,
                Stopwatch watch) {
  std::vector<Timing> timings = {{"read", watch.lap()}};
  Console console(arguments);
  OutputFolder folder(arguments.output_folder(subject.inputs.front()), subject.inputs);
  std::vector<Trial> trials =
      compare_solvers(specs, subject.k, subject.hints, subject.b, console.progress());
  timings.push_back({"solve", watch.lap()});

  std::vector<SolveRecord> records;
  std::string failures;
  for (Trial& trial : trials) {
    trial.record.field = subject.field;
    records.emplace_back(trial.record).solver = trial.spec;
    if (!trial.error.empty()) failures += fmt::format("[{}] {}\n", trial.spec, trial.error);
  }
  write_file(folder.stage("report.html"),
             comparison_page(subject.title, subject.k, subject.hints.xy, trials));
  if (have_residuals(records)) {
    write_residuals(folder.stage("residuals.csv"), records, subject.load_cases);
  }
  timings.push_back({"write", watch.lap()});
  const auto n_rhs = static_cast<Index>(subject.b.size() / subject.k.n_unknowns());
  const std::string summary = comparison_summary(subject.title, subject.k, n_rhs, trials, timings);
  write_file(folder.stage("summary.json"), summary);
  folder.commit();
  console.answer(fmt::format("{}: {}\n{}{}{}", subject.title, describe_matrix(subject.k),
                             format_table(comparison_table(trials), comparison_alignment), failures,
                             folder.describe()),
                 summary, {});
}

void compare(const Arguments& arguments) {
  const Path input = *arguments.text("input");
  const Names specs = solver_specs(arguments);
  const Stopwatch watch;
  const MatrixSystem system = read_system(input, arguments);
  compare_on({input.filename(), "matrix", system_files(input, arguments), system.k, system.b,
              system.hints},
             specs, arguments, watch);
}

}  // namespace

Command compare_command() {
  return {"compare", "Run several solvers on one system, side by side",
          with_system_flags({{"input", "FILE", "A matrix", Flag::Times::once},
                             {"--solvers", "\"A B C\"",
                              "Solver specs between spaces (default: all that apply)"}}),
          compare};
}

}  // namespace perfora
