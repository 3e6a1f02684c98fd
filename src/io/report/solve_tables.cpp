#include "io/report/solve_tables.hpp"

#include <algorithm>

#include "io/report/html/page.hpp"
#include "io/report/html/plot.hpp"
#include "io/report/html/sparsity.hpp"
#include "solvers/ordering/ordering.hpp"

namespace perfora {
namespace {

Names row_of(const Trial& trial) {
  Names row = {trial.spec, std::string(outcome_of(trial))};
  row.resize(comparison_alignment.size());
  if (!trial.ran) return row;
  const SolveRecord& record = trial.record;
  std::string condition;
  Names chosen;  // the method's parameters
  for (const Figure& figure : record.costs.figures) {
    const double* const value = std::get_if<double>(&figure.value);
    if (value == nullptr || !record.iterates) continue;
    if (figure.name == "condition_estimate") condition = fmt::format("{:.2e}", *value);
    if (!figure.name.ends_with("_estimate"))
      chosen.push_back(fmt::format("{}={:.3g}", figure.name, *value));
  }
  return {row[0],
          row[1],
          fmt::format("{:.4f}", record.setup_seconds),
          fmt::format("{:.4f}", record.solve_seconds),
          fmt::format("{:.4f}", trial.seconds()),
          record.iterates ? with_commas(record.report.iterations) : "",
          format_bytes(record.costs.memory_bytes),
          fmt::format("{:.1e}", record.residual.relative),
          trial.true_error ? fmt::format("{:.1e}", *trial.true_error) : "",
          condition,
          list_of(chosen)};
}

// Of those that gave an answer.
const Trial* fastest_of(const std::vector<Trial>& trials) {
  const Trial* fastest = nullptr;
  for (const Trial& trial : trials) {
    if (trial.error.empty() && (fastest == nullptr || trial.seconds() < fastest->seconds()))
      fastest = &trial;
  }
  return fastest;
}

// In nodes.
Index half_bandwidth(const BlockMatrix& a) {
  Index widest = 0;
  for (Index i = 0; i < a.n_nodes(); ++i)
    widest = std::max(widest, a.column[a.row_start[i + 1] - 1] - i);
  return widest;
}

void add_histories(Page& page, const std::vector<Trial>& trials) {
  Plot plot{{"iteration"}, {"residual", true}};
  Index fewest = std::numeric_limits<Index>::max();
  Index most = 0;
  for (const Trial& trial : trials) {
    if (!trial.record.iterates) continue;
    plot.series.push_back({trial.spec, {}, trial.record.report.residuals.front()});
    fewest = std::min(fewest, count_of(plot.series.back().y));
    most = std::max(most, count_of(plot.series.back().y));
  }
  if (plot.series.empty()) return;
  plot.x.logarithmic = most / 20 > fewest;
  page.heading("Residual histories");
  page.figure(svg_of(plot),
              "For the first right-hand side, in the norm that each solver stops on.");
}

}  // namespace

std::string describe_matrix(const BlockMatrix& a) {
  const Offset n_entries = std::ssize(a.value) - Offset{a.n_unknowns()} * (a.block - 1) / 2;
  return fmt::format("{} unknowns{}, {} entries in one triangle", with_commas(a.n_unknowns()),
                     a.block == 1 ? "" : " in blocks of 3", with_commas(n_entries));
}

Names describe_figure(const Figure& figure) {
  std::string name = figure.name;
  std::ranges::replace(name, '_', ' ');
  if (const auto* number = std::get_if<double>(&figure.value)) {
    return {name, fmt::format("{:.4g}", *number)};
  }
  if (const auto* count = std::get_if<Offset>(&figure.value)) return {name, with_commas(*count)};
  return {name, std::get<std::string>(figure.value)};
}

std::vector<Names> comparison_table(const std::vector<Trial>& trials) {
  std::vector<Names> rows = {{"solver", "stop", "set-up s", "solve s", "total s", "iterations",
                              "memory", "residual", "true error", "condition >=", "with"}};
  for (const Trial& trial : trials) rows.push_back(row_of(trial));
  return rows;
}

std::string comparison_verdict(const std::vector<Trial>& trials) {
  const Trial* const fastest = fastest_of(trials);
  const auto n_solved = std::ranges::count(trials, std::string(), &Trial::error);
  if (fastest == nullptr) return "No solver gave an answer.";
  return fmt::format("{} of {} solvers gave an answer. The fastest was {}, in {:.2g} s{}.",
                     n_solved, trials.size(), fastest->spec, fastest->seconds(),
                     fastest->true_error
                         ? fmt::format(", with a true error of {:.1e}", *fastest->true_error)
                         : "");
}

std::string comparison_page(std::string_view title, const BlockMatrix& a, In xy,
                            const std::vector<Trial>& trials) {
  Page page(fmt::format("Solvers compared: {}", title));
  page.paragraph(describe_matrix(a) + ". " + comparison_verdict(trials));
  std::vector<Names> rows = comparison_table(trials);
  if (const Trial* const fastest = fastest_of(trials))
    rows[fastest - trials.data() + 1][0] += " ★ fastest";
  // The last column gets a table of its own, so that the others fit on paper.
  Table chosen{"Parameters and other figures", "ll", {}, false};
  for (Names& row : rows) {
    if (&row != rows.data() && !row.back().empty()) chosen.rows.push_back({row[0], row.back()});
    row.pop_back();
  }
  page.table(rows, comparison_alignment.substr(0, rows[0].size()));
  page.paragraph(
      "The residual is ‖b − Kx‖/‖b‖, recomputed from the answer. The true error is the largest "
      "difference from a refined direct solution, over that solution's largest entry. The "
      "condition number is that of the preconditioned matrix. It is estimated from the "
      "coefficients of CG, and may be far too low.");
  for (const Trial& trial : trials) {
    if (!trial.error.empty()) page.paragraph(fmt::format("[{}] {}", trial.spec, trial.error));
  }
  if (!chosen.rows.empty()) page.tables({chosen}, 100'000);
  add_histories(page, trials);
  page.heading("Sparsity before and after ordering");
  for (const OrderingEntry& ordering : ordering_catalog()) {
    const BlockMatrix ordered = permuted(a, order_nodes(ordering.name, a, xy));
    page.figure(sparsity_svg(ordered),
                fmt::format("{}: half-bandwidth {}", ordering.name,
                            with_commas(a.block * (half_bandwidth(ordered) + 1) - 1)));
  }
  return page.html();
}

}  // namespace perfora
