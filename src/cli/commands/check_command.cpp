#include "cli/case_input.hpp"
#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/output_folder.hpp"
#include "core/stopwatch.hpp"
#include "io/files/msh.hpp"
#include "io/files/tables.hpp"
#include "io/files/vtu.hpp"
#include "io/json/case/read_case.hpp"
#include "io/json/summary/run_summary.hpp"
#include "io/report/run_tables.hpp"
#include "plate/study/case_matrices.hpp"

namespace perfora {
namespace {

void check(const Arguments& arguments) {
  const Stopwatch total;
  Console console(arguments);
  const Path path = *arguments.text("CASE");
  Case study = load_case(path, arguments);
  study.settings.progress = console.progress();
  // A kind of its own, so that a check leaves the results of a run where they are.
  OutputFolder output(arguments.output_folder(path), study.files, "mesh");
  Run run;
  blaming_case(path, [&] { run = check_case(study); });

  const Stopwatch watch;
  write_vtu(output.stage("mesh.vtu"), run.mesh, run.results);
  write_msh(output.stage("mesh.msh"), run.mesh);
  if (arguments.has("--export-matrices")) {
    const auto stage = [&](const std::string& name) { return output.stage(name); };
    write_rows(stage("rows.csv"), run.mesh, export_matrices(study, run.mesh, stage));
  }
  output.commit();
  std::ranges::move(output.warnings(), std::back_inserter(run.results.warnings));
  run.results.timings.write = watch.seconds();
  run.results.timings.total = total.seconds();
  console.answer(format_tables(study.title, check_tables(study, run)) + output.describe(),
                 check_summary(study, run), run.results.warnings);
}

}  // namespace

Command check_command() {
  return {
      "check", "Check a case and mesh it, without solving",
      with_case_flags({{"CASE", "FILE", "The case, in JSON", Flag::Times::once},
                       {"--solver", "SPEC", "A linear solver, whose options are checked too"},
                       {"--eigensolver", "SPEC", "An eigen solver, likewise"},
                       {"--export-matrices", "", "Also write K, M and f as Matrix Market files"}}),
      check};
}

}  // namespace perfora
