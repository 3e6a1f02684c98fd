#include "cli/case_input.hpp"
#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/output_folder.hpp"
#include "cli/run_output.hpp"
#include "core/stopwatch.hpp"
#include "io/files/msh.hpp"
#include "io/files/vtu.hpp"
#include "io/json/case/read_case.hpp"
#include "io/json/summary/run_summary.hpp"
#include "io/report/check_page/check_page.hpp"
#include "io/report/check_tables.hpp"
#include "io/report/run_tables.hpp"

namespace perfora {
namespace {

// The page is a kind of its own, so that a failed check leaves the last mesh where it is.
std::vector<Warning> write_check_page(const Path& folder, const std::vector<Path>& inputs,
                                      const std::string& html) {
  OutputFolder output(folder, inputs, "picture");
  write_file(output.stage("check.html"), html);
  output.commit();
  return output.warnings();
}

[[noreturn]] void fail_with_page(const InputError& error, const Path& folder,
                                 const std::vector<Path>& inputs, const std::string& html) {
  std::string notes;
  for (const Warning& warning : write_check_page(folder, inputs, html))
    notes += '\n' + warning.message;
  throw InputError("{}\nSee {} for a picture.{}", error.what(), (folder / "check.html").string(),
                   notes);
}

Case load_or_show_fault(const Path& path, const Arguments& arguments) {
  try {
    return load_case(path, arguments);
  } catch (const DrawingError& error) {
    fail_with_page(error, arguments.output_folder(path), {path},
                   fault_page(path.stem().string(), *error.picture));
  }
}

void check(const Arguments& arguments) {
  const Stopwatch total;
  Console console(arguments);
  const Path path = *arguments.text("CASE");
  Case study = load_or_show_fault(path, arguments);
  study.settings.progress = console.progress();
  // A kind of its own, so that a check leaves the results of a run where they are.
  const Path folder = arguments.output_folder(path);
  std::optional<OutputFolder> output(std::in_place, folder, study.files, "mesh");
  Run run;
  try {
    blaming_case(path, [&] { run = check_case(study); });
  } catch (const InputError& error) {
    if (study.geometry.outline_layers.empty()) throw;
    output.reset();
    fail_with_page(error, folder, study.files, fault_page(study, error.what()));
  }

  const Stopwatch watch;
  write_vtu(output->stage("mesh.vtu"), run.mesh, run.results);
  // One cell that stands for a condensed hole would be read back as solid plate.
  if (run.mesh.condensed.holes == 0) write_msh(output->stage("mesh.msh"), run.mesh);
  if (arguments.has("--export-matrices")) write_matrices(study, run.mesh, *output);
  output->commit();
  std::ranges::move(output->warnings(), std::back_inserter(run.results.warnings));
  const std::string written =
      output->describe() + fmt::format("See {} for a picture.\n", (folder / "check.html").string());
  output.reset();
  std::ranges::move(write_check_page(folder, study.files, check_page(study, run)),
                    std::back_inserter(run.results.warnings));
  run.results.timings.write = watch.seconds();
  run.results.timings.total = total.seconds();
  console.answer(format_tables(study.title, check_tables(study, run)) + written,
                 check_summary(study, run), run.results.warnings);
}

}  // namespace

Command check_command() {
  return {"check", "Check a case and mesh it, without solving",
          with_case_flags({{"CASE", "FILE", "The case, in JSON", Flag::Times::once},
                           {"--solver", "SPEC", "A linear solver, whose options are checked too"},
                           {"--eigensolver", "SPEC", "An eigen solver, likewise"},
                           export_flag()}),
          check};
}

}  // namespace perfora
