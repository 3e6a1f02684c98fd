#include <set>

#include "cli/case_input.hpp"
#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/output_folder.hpp"
#include "core/stopwatch.hpp"
#include "io/files/tables.hpp"
#include "io/json/sweep_json.hpp"
#include "io/report/model_words.hpp"
#include "io/report/sweep_page.hpp"

namespace perfora {
namespace {

struct Survey {
  std::string title;
  std::set<Path> inputs;
};

// Reads every variant before any is run. If none can be read the fault is not in one value, and
// the first complaint is thrown.
Survey survey_of(const Path& path, const Arguments& arguments, Sweep& sweep) {
  Survey survey;
  std::exception_ptr complaint;
  for (std::size_t run = 0; run < sweep.n_runs(); ++run) {
    try {
      const Case study = load_case(path, arguments, sweep.changes(run));
      if (survey.inputs.empty()) {
        survey.title = study.title;
        for (std::size_t k = 0; k < sweep.variations().size(); ++k)
          sweep.set_unit(k, unit_at(sweep.variations()[k].path, study));
      }
      survey.inputs.insert(study.files.begin(), study.files.end());
    } catch (const InputError&) {
      if (!complaint) complaint = std::current_exception();
    }
  }
  if (survey.inputs.empty()) std::rethrow_exception(complaint);
  return survey;
}

// Keeps sweep.csv whole on the disk after every run. Writing it anew each time would take as long
// as the square of the runs, so mostly a line is added.
class SweepFiles {
 public:
  SweepFiles(const Path& folder, const Survey& survey)
      : output_(folder, {survey.inputs.begin(), survey.inputs.end()}, "sweep"),
        table_(output_.stage("sweep.csv")),
        page_(output_.stage("sweep.html")),
        title_(survey.title) {}

  void record(const Sweep& sweep, bool has_new_column) {
    const std::size_t n_rows = sweep.rows().size();
    if (!has_new_column && n_rows > 1 && n_rows < sweep.n_runs() && since_written_.seconds() < 2)
      return output_.append("sweep.csv", csv_line(sweep, n_rows - 1));
    std::string table = csv_header(sweep);
    for (std::size_t run = 0; run < n_rows; ++run) table += csv_line(sweep, run);
    write_file(table_, table);
    write_file(page_, sweep_page(title_, sweep));
    output_.commit();
    since_written_ = {};
  }

  std::vector<Warning> warnings() const { return output_.warnings(); }
  std::string describe() const { return output_.describe(); }

 private:
  OutputFolder output_;
  Path table_;
  Path page_;
  std::string title_;
  Stopwatch since_written_;
};

// One --step serves every range; or each has its own, in order.
std::vector<Variation> variations_of(const Arguments& arguments) {
  const Names steps = arguments.all("--step");
  std::vector<Variation> variations;
  std::size_t n_ranges = 0;
  for (const std::string& text : arguments.all("--vary")) {
    std::optional<std::string> step;
    if (!steps.empty()) step = steps[std::min(n_ranges, steps.size() - 1)];
    const std::optional<SizeRange> range = parse_range(text, step);
    variations.push_back(range ? variation_over(*range) : parse_variation(text));
    if (range) ++n_ranges;
  }
  if (steps.size() == n_ranges || (steps.size() == 1 && n_ranges > 0)) return variations;
  throw InputError(
      "--step goes with a range of two numbers, as in --vary thickness=4..8. Give one for all the "
      "ranges, or one for each.");
}

void run_sweep(const Arguments& arguments) {
  Console console(arguments);
  const Path path = *arguments.text("CASE");
  if (!arguments.has("--vary"))
    throw InputError("a sweep needs something to vary. Add --vary, as in --vary thickness=4,5,6.");
  std::vector<Variation> variations = variations_of(arguments);
  for (const Variation& variation : variations) {
    const std::string flag = "--" + lowercase(split(variation.path, '.')[0]);
    if ((flag == "--solver" || flag == "--eigensolver") && arguments.has(flag))
      throw InputError("{} would override --vary {}. Remove one of them.", flag, variation.path);
  }
  Sweep sweep(std::move(variations));
  const Survey survey = survey_of(path, arguments, sweep);
  const std::string case_text = read_file(path);
  SweepFiles files(arguments.output_folder(path), survey);

  const auto case_for = [&](std::size_t run) {
    Case study = load_case(path, arguments, sweep.changes(run));
    study.settings.progress = [&sweep, run, show = console.progress()](std::string_view step) {
      show(fmt::format("Run {} of {}: {}", run + 1, sweep.n_runs(), step));
    };
    return study;
  };
  const std::exception_ptr first_failure = sweep.run_all(case_for, [&](bool has_new_column) {
    files.record(sweep, has_new_column);
    if (sweep.rows().size() < sweep.n_runs() && read_file(path) != case_text) {
      throw InputError(
          "{} was changed during the sweep, which stops after {} runs. Start it again.",
          path.string(), sweep.rows().size());
    }
  });
  std::vector<Warning> warnings = sweep.warnings();
  std::ranges::move(files.warnings(), std::back_inserter(warnings));
  console.answer(format_tables(survey.title, sweep_tables(sweep)) + files.describe(),
                 sweep_summary(survey.title, sweep, warnings), warnings);
  if (sweep.columns().empty()) std::rethrow_exception(first_failure);  // every run failed
  const auto fails = [](const SweepRow& row) { return row.failure || !all_passed(row.checks); };
  if (const auto n_failed = std::ranges::count_if(sweep.rows(), fails);
      n_failed > 0 && arguments.has("--strict"))
    throw FailedCheck("{} of the {} runs do not pass.", n_failed, sweep.n_runs());
}

}  // namespace

Command sweep_command() {
  return {"sweep", "Run a case for each of a list or a grid of values",
          with_case_flags({{"CASE", "FILE", "The case, in JSON", Flag::Times::once},
                           {"--vary", "PATH=[V1,V2,...]",
                            "Values for one part of the case, or LOW..HIGH; repeat it for a grid",
                            Flag::Times::any},
                           {"--step", "S", "The step of a range", Flag::Times::any},
                           strict_flag(),
                           solver_flag(),
                           eigensolver_flag()}),
          run_sweep};
}

}  // namespace perfora
