#include "cli/run_output.hpp"

#include <omp.h>
#include <future>

#include "io/files/tables.hpp"
#include "io/files/vtu.hpp"
#include "io/json/summary/run_summary.hpp"
#include "io/report/run_page/run_page.hpp"
#include "io/report/run_tables.hpp"
#include "plate/study/case_matrices.hpp"
#include "plate/study/verdict/checks.hpp"

namespace perfora {
namespace {

// VTK writes on one thread, so the tables and the report are made meanwhile.
std::future<void> start_writing_fields(const Run& run, OutputFolder& output) {
  const Path whole = output.stage("result.vtu");
  const Path detail = run.detail ? output.stage("detail.vtu") : Path();
  const std::launch how = omp_get_max_threads() > 1 ? std::launch::async | std::launch::deferred
                                                    : std::launch::deferred;
  return std::async(how, [&run, whole, detail] {
    omp_set_num_threads(1);
    write_vtu(whole, run.mesh, run.results);
    if (run.detail) write_vtu(detail, run.detail->mesh, run.detail->results);
  });
}

void write_tables(const Case& study, const Run& run, OutputFolder& output) {
  const Results& results = run.results;
  const Parts& parts = run.mesh.parts;
  if (study.kind().reports_stresses && !parts.openings.empty()) {
    write_holes(output.stage("holes.csv"), parts, results.load_cases);
    if (!study.kind().responds)
      write_ligaments(output.stage("ligaments.csv"), parts, results.load_cases);
  }
  if (study.kind().responds) write_response(output.stage("response.csv"), results.response);
  if (have_residuals(results.solves)) {
    write_residuals(output.stage("residuals.csv"), results.solves, names_of(results.load_cases));
  }
}

}  // namespace

void write_matrices(const Case& study, const Mesh& mesh, OutputFolder& output) {
  const auto stage = [&](const std::string& name) { return output.stage(name); };
  write_rows(stage("rows.csv"), mesh, export_matrices(study, mesh, stage));
}

void deliver_run(const Case& study, Run& run, const Arguments& arguments, OutputFolder& output,
                 Console& console, const Stopwatch& total) {
  study.settings.progress("Writing");
  Stopwatch watch;
  std::future<void> fields = start_writing_fields(run, output);
  write_tables(study, run, output);
  if (arguments.has("--export-matrices")) write_matrices(study, run.mesh, output);
  run.results.timings.write = watch.lap();
  const Path report_file = output.stage("report.html");
  const Path summary_file = output.stage("summary.json");
  std::ranges::move(output.warnings(), std::back_inserter(run.results.warnings));
  write_file(report_file, run_page(study, run));
  run.results.timings.report = watch.lap();
  fields.get();
  run.results.timings.write += watch.lap();
  run.results.timings.total = total.seconds();
  const std::string summary = run_summary(study, run);
  write_file(summary_file, summary);
  output.commit();
  console.answer(format_tables(study.title, run_tables(study, run)) + output.describe(), summary,
                 run.results.warnings);
  if (arguments.has("--strict") && !all_passed(checks_of(study, run)))
    throw FailedCheck("a check fails.");
}

}  // namespace perfora
