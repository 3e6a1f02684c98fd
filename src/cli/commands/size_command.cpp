#include "cli/case_input.hpp"
#include "cli/commands/commands.hpp"
#include "cli/run_output.hpp"
#include "io/json/sweep_json.hpp"

namespace perfora {
namespace {

void run_size(const Arguments& arguments) {
  const Stopwatch total;
  Console console(arguments);
  const Path path = *arguments.text("CASE");
  const std::optional<SizeRange> range =
      parse_range(arguments.text("--vary").value_or(""), arguments.text("--step"));
  if (!range) {
    throw InputError(
        "size needs a range to search. Give --vary PATH=LOW..HIGH, with two plain numbers in the "
        "case's units, as in --vary thickness=2..20.");
  }
  const auto case_at = [&](double value) {
    return load_case(path, arguments, {fmt::format("{}={:.12g}", range->path, value)});
  };
  OutputFolder output(arguments.output_folder(path), case_at(range->low).files);
  const std::string case_text = read_file(path);
  const auto require_unchanged = [&] {
    if (read_file(path) == case_text) return;
    throw InputError("{} was changed during the search. Start it again.", path.string());
  };

  int n_runs = 0;
  Run run = find_size(*range, [&](double value) {
    require_unchanged();
    Case study = case_at(value);
    study.settings.progress = [&range, value, number = ++n_runs,
                               show = console.progress()](std::string_view step) {
      show(fmt::format("Run {}, {} = {:g}: {}", number, range->path, value, step));
    };
    return study;
  });
  require_unchanged();
  Case study = case_at(run.sized.value().found.value);
  study.settings.progress = console.progress();
  deliver_run(study, run, arguments, output, console, total);
}

}  // namespace

Command size_command() {
  return {
      "size", "Find the thickness, or any other value, at which a case just passes its checks",
      with_case_flags(
          {{"CASE", "FILE", "The case, in JSON", Flag::Times::once},
           {"--vary", "PATH=LOW..HIGH", "The part of the case to change, and the range to search"},
           {"--step", "S", "Take only LOW and the values a whole number of steps above it"},
           solver_flag(),
           eigensolver_flag(),
           strict_flag()}),
      run_size};
}

}  // namespace perfora
