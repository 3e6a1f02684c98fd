#include "cli/case_input.hpp"
#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/output_folder.hpp"
#include "cli/run_output.hpp"
#include "core/machine.hpp"
#include "core/stopwatch.hpp"
#include "io/json/case/read_case.hpp"

namespace perfora {
namespace {

void run(const Arguments& arguments) {
  const Stopwatch total;
  Console console(arguments);
  const Path path = *arguments.text("CASE");
  Case study = load_case(path, arguments);
  study.settings.progress = console.progress();
  const auto output = folder_on_first_rank(arguments.output_folder(path), study.files);
  study.mesh.full_field = arguments.has("--full-field");
  Run run;
  blaming_case(path, [&] { run = run_case(study); });
  if (ranks::count() > 1) run.rank_memory = ranks::gather(peak_memory_bytes());
  if (!ranks::leave_to_first()) return;

  deliver_run(study, run, arguments, *output, console, total);
}

}  // namespace

Command run_command() {
  return {"run", "Mesh a case, solve it and write the results",
          with_case_flags({{"CASE", "FILE", "The case, in JSON", Flag::Times::once},
                           solver_flag(),
                           eigensolver_flag(),
                           strict_flag(),
                           {"--full-field", "",
                            "Write the whole fine field of a condensed plate, however large"},
                           export_flag()}),
          run, Command::Ranks::all};
}

}  // namespace perfora
