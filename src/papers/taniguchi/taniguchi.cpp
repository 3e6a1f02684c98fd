#include <algorithm>
#include <cmath>

#include "papers/catalog.hpp"
#include "papers/plates.hpp"
#include "papers/taniguchi/taniguchi_models.hpp"

namespace perfora {
namespace {

// A model's part of Table 1, for four values of ω that rise by tenths.
struct TaniguchiLines {
  int first_tenths;
  const char* condition;
  std::array<const char*, 4> split_condition;
  std::array<const char*, 4> iterations;
};
constexpr std::array<TaniguchiLines, 5> taniguchi_table_1 = {{
    {11, "13.710", {"2.461", "2.348", "2.343", "2.467"}, {"9", "9", "10", "11"}},
    {10, "14.789", {"2.293", "2.211", "2.222", "2.335"}, {"10", "10", "10", "11"}},
    {10, "8.437", {"2.004", "1.910", "1.905", "1.996"}, {"8", "8", "9", "9"}},
    {12, "11.410", {"2.075", "1.900", "1.799", "1.816"}, {"8", "8", "9", "9"}},
    {8, "220.881", {"24.035", "23.510", "23.958", "25.376"}, {"23", "23", "23", "23"}},
}};

// The range in which ω is searched.
constexpr int least_tenths = 5;
constexpr int most_tenths = 17;

std::string splitting(int tenths) { return fmt::format("ssor:omega={}", tenths / 10.0); }

// An empty preconditioner gives plain CG.
std::string pcg(const std::string& preconditioner) {
  const char separator = preconditioner.find(':') == std::string::npos ? ':' : ',';
  return fmt::format("cg{}{}{}tolerance=1e-7", preconditioner.empty() ? "" : "+", preconditioner,
                     separator);
}

double iterations(const TestSystem& model, const std::string& preconditioner) {
  return model.solve(pcg(preconditioner)).report.iterations;
}

Series condition_against_omega(const TestSystem& model) {
  Series series{.name = model.name, .style = Series::Style::line_and_points};
  for (int tenths = least_tenths; tenths <= most_tenths; ++tenths) {
    series.x.push_back(tenths / 10.0);
    series.y.push_back(condition_of(model.spectrum(splitting(tenths))));
  }
  return series;
}

int best_tenths(const TestSystem& model) {
  const Series series = condition_against_omega(model);
  return static_cast<int>(
      std::lround(10 * series.x[std::ranges::min_element(series.y) - series.y.begin()]));
}

double fewest_iterations_by_splitting(const TestSystem& model) {
  double fewest = HUGE_VAL;
  for (int tenths = least_tenths; tenths <= most_tenths; ++tenths)
    fewest = std::min(fewest, iterations(model, splitting(tenths)));
  return fewest;
}

void add_table_1(Reproduction& paper, const std::vector<TestSystem>& models) {
  PaperTable table{
      "Table 1",
      "The splitting method (cg+ssor), to 1e-7. The paper does not give its geometry. Four models "
      "were recovered by searching small square grids for the printed κ(A), so that column was "
      "fitted and the others are the test. No plate was found to match. Its stand-in has the same "
      "27 unknowns: 4 × 4 clamped cells of Perfora's thin element, of side 10 as in the frame."};
  Conclusion insensitive{"The iterations hardly depend on ω",
                         "the most over the fewest in Table 1, for each model",
                         {},
                         -HUGE_VAL,
                         1.25};
  Plot plot{{"ω"}, {"κ(ω)"}};
  for (std::size_t m = 0; m < models.size(); ++m) {
    const TestSystem& model = models[m];
    const TaniguchiLines& lines = taniguchi_table_1.at(m);
    const auto printed = [&](const char* text, double tolerance) {
      return model.name == "plate" ? Printed{text} : Printed{text, tolerance};
    };
    std::array<double, 4> counts{};
    for (int k = 0; k < 4; ++k) {
      const std::string method = splitting(lines.first_tenths + k);
      const std::string row =
          fmt::format("{}, ω = {:.1f}", model.name, (lines.first_tenths + k) / 10.0);
      counts[k] = iterations(model, method);
      if (k == 0)
        table.add(row, "κ(A)", condition_of(model.spectrum("")), printed(lines.condition, 0.03));
      table.add(row, "κ(ω)", condition_of(model.spectrum(method)),
                printed(lines.split_condition[k], 0.03));
      table.add(row, "iterations", counts[k], printed(lines.iterations[k], 0.15));
    }
    insensitive.values.push_back(std::ranges::max(counts) / std::ranges::min(counts));
    plot.series.push_back(condition_against_omega(model));
  }
  table.figures.push_back({"The condition number after splitting.", plot});
  paper.tables.push_back(table);
  paper.conclusions.push_back(insensitive);
  paper.conclusions.push_back({"The best ω can be below 1",
                               "the ω of the least κ on the plate",
                               {best_tenths(models.back()) / 10.0},
                               -HUGE_VAL,
                               0.9});
}

void add_spectra(Reproduction& paper, const std::vector<TestSystem>& models) {
  PaperTable table{"The three preconditioners",
                   "The same models under each of the paper's methods. Splitting has the ω of the "
                   "least κ, and factorization is cg+ic0. The plate and its load are symmetric, so "
                   "plain and scaled CG meet only a few of its modes and end early. Where the "
                   "diagonal is even, scaling changes nothing and two curves coincide."};
  Conclusion best{
      "Splitting is generally the best of the three",
      "the number of the five models on which, at its best ω, no other needs fewer iterations",
      {0},
      3,
      HUGE_VAL};
  for (const TestSystem& model : models) {
    const std::array<std::pair<const char*, std::string>, 4> methods = {
        {{"none", ""},
         {"scaling", "diagonal"},
         {"splitting", splitting(best_tenths(model))},
         {"factorization", "ic0"}}};
    Plot plot{{"eigenvalue's number, from 0"}, {"λ / λmax", true}};
    std::vector<double> counts;
    for (const auto& [name, method] : methods) {
      std::vector<double> spectrum = model.spectrum(method);
      const std::string row = fmt::format("{}, {}", model.name, name);
      table.add(row, "κ", condition_of(spectrum));
      table.add(row, "iterations", counts.emplace_back(iterations(model, method)));
      for (double& value : spectrum) value /= spectrum.back();
      plot.series.push_back({name, {}, spectrum, Series::Style::line_and_points});
    }
    if (fewest_iterations_by_splitting(model) <= std::min(counts[1], counts[3])) ++best.values[0];
    table.figures.push_back(
        {fmt::format("The spectrum of the {} model, before and after preconditioning.", model.name),
         plot});
  }
  paper.tables.push_back(table);
  paper.conclusions.push_back(best);
}

void add_table_2(Reproduction& paper) {
  constexpr std::array sizes = {32, 45};
  constexpr std::array<std::array<const char*, 5>, 2> printed = {
      {{"1.24", "0.98", "0.91", "0.84", "0.61"}, {"3.14", "2.42", "2.20", "2.14", "1.38"}}};
  PaperTable table{
      "Table 2",
      "Seconds for the splitting method at ω = 1.2 and for the band solver. The paper names no "
      "machine, and calls its models only 32 × 32 and 45 × 45. The stand-ins are the "
      "constant-strain model and the plate with that many cells. The first printed row is read as "
      "the band solver, and stands beside the model with one side held."};
  Conclusion level{"Except on plates, PCG is no slower than the band solver",
                   "its time over the band's, on each constant-strain model",
                   {},
                   -HUGE_VAL,
                   1};
  Conclusion poor{"Plates converge poorly",
                  "the plate's iterations over those of constant strain, at both sizes",
                  {},
                  2,
                  HUGE_VAL};
  for (std::size_t s = 0; s < sizes.size(); ++s) {
    const auto add_row = [&](const TestSystem& model, const std::string& held,
                             const char* band_printed, const char* pcg_printed) {
      const std::string row = fmt::format("{0} × {0} {1}, {2}", sizes[s], model.name, held);
      const SolveRecord band = model.timed_solve("band:ordering=natural");
      const SolveRecord split = model.timed_solve(pcg(splitting(12)));
      table.add(row, "band", seconds_of(band), {band_printed});
      table.add(row, "PCG", seconds_of(split), {pcg_printed});
      table.add(row, "iterations", split.report.iterations);
      return std::pair{seconds_of(split) / seconds_of(band), 1.0 * split.report.iterations};
    };
    double held_all_round = 0;
    for (int n_sides = 1; n_sides <= 4; ++n_sides) {
      std::tie(level.values.emplace_back(), held_all_round) =
          add_row(constant_strain_model(sizes[s], n_sides), fmt::format("{} held", n_sides),
                  n_sides == 1 ? printed[s][0] : "", printed[s][n_sides]);
    }
    poor.values.push_back(add_row(square_plate(sizes[s]).system(bending), "4 held", "", "").second /
                          held_all_round);
  }
  paper.tables.push_back(table);
  paper.conclusions.insert(paper.conclusions.end(), {level, poor});
}

Conclusion breakdown_on_plates() {
  Conclusion breakdown{
      "Incomplete factorization generally breaks down on plates",
      "the number of three plates (4 × 4 cells, 32 × 32, perforated) on which cg+ic0 needs a shift",
      {0},
      2,
      HUGE_VAL};
  for (const TestPlate& plate : {square_plate(4), square_plate(32), perforated_plate(12)}) {
    if (number_in(plate.system(bending).solve(pcg("ic0")).costs, "shift") > 0)
      ++breakdown.values[0];
  }
  return breakdown;
}

}  // namespace

Reproduction reproduce_taniguchi(const Progress& progress) {
  Reproduction paper{
      .authors = "Taniguchi",
      .citation =
          "T. Taniguchi and 支崎勇二, \"On the use of the PCG method in structural analysis\" "
          "(in Japanese, undated, 1983 or later).",
      .misprints = {
          "The step length reads (p, B r)/(p, A p). The preconditioner B does not belong in it.",
          "The factor β lacks its minus sign.",
          "The loop goes back to p = B r, which would start afresh at every iteration.",
          "The splitting is written without its diagonal scaling.",
          "The scaling method is written with the diagonal where its root is meant.",
          "The frame and the plate read 21 unknowns. The frame with the printed κ has 27.",
          "The rows of Table 2 run from one to five fixed sides, on a square."}};
  progress("Taniguchi: the small models");
  std::vector<TestSystem> models = taniguchi_models();
  models.push_back(square_plate(4).system(bending));
  add_table_1(paper, models);
  add_spectra(paper, models);
  progress("Taniguchi: the band solver");
  add_table_2(paper);
  paper.conclusions.push_back(breakdown_on_plates());
  return paper;
}

}  // namespace perfora
