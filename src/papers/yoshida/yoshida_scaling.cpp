#include "papers/yoshida/yoshida.hpp"

namespace perfora {
namespace {

enum Scaling : int { none, diagonal, block };
constexpr std::array scaling_names = {"no scaling", "diagonal", "block"};
constexpr std::array preconditioners = {"", "diagonal", "block-diagonal"};
constexpr std::array scaled_solvers = {"cg", "cg+diagonal", "cg+block-diagonal"};

constexpr std::array columns = {"λmax", "λmin", "κ", "iterations"};
using ScalingLine = std::array<const char*, 4>;
constexpr std::array<ScalingLine, 6> table_1 = {{{"2.06014e11", "3.63216e4", "5.67194e6", "789"},
                                                 {"2.90635", "4.30193e-4", "6.75592e3", "108"},
                                                 {"2.03152", "4.33487e-4", "4.68646e3", "95"},
                                                 {"9.53806e11", "1.12968e3", "8.44315e8", "2188"},
                                                 {"3.70397", "3.93337e-6", "9.41678e5", "383"},
                                                 {"2.35775", "3.98841e-6", "5.91150e5", "296"}}};

struct ScaledRun {
  double highest = 0;
  double lowest = 0;
  double iterations = 0;
  std::vector<double> spectrum;  // if it was computed whole

  double condition() const { return highest / lowest; }
};
using Runs = PerField<std::array<ScaledRun, 3>>;

Runs run_all(const YoshidaPlate& plate, bool whole_spectrum) {
  Runs runs;
  for (const Field field : both_fields) {
    for (const Scaling scaling : {none, diagonal, block}) {
      const TestSystem& system = plate.systems[field];
      const SolveRecord record = system.solve(plate.spec(scaled_solvers[scaling]));
      ScaledRun& run = runs[field][scaling];
      run = {number_in(record.costs, "highest_eigenvalue_estimate"),
             number_in(record.costs, "lowest_eigenvalue_estimate"), 1.0 * record.report.iterations};
      if (!whole_spectrum) continue;
      run.spectrum = system.spectrum(preconditioners[scaling]);
      run.highest = run.spectrum.back();
      run.lowest = run.spectrum.front();
    }
  }
  return runs;
}

void fill(PaperTable& table, const Runs& runs, bool beside_printed) {
  for (int line = 0; line < 6; ++line) {
    const ScaledRun& run = runs[line / 3][line % 3];
    const std::array computed = {run.highest, run.lowest, run.condition(), run.iterations};
    for (int c = 0; c < 4; ++c) {
      table.add(fmt::format("{}, {}", yoshida_problems[line / 3], scaling_names[line % 3]),
                columns[c], computed[c], {beside_printed ? table_1[line][c] : ""});
    }
  }
}

PaperFigure histogram(const Runs& runs, Field field) {
  Plot plot{{"log₁₀(λ / λmax)"}, {"eigenvalues in a half decade"}};
  for (const Scaling scaling : {none, diagonal, block}) {
    const ScaledRun& run = runs[field][scaling];
    Series bars{.name = scaling_names[scaling], .style = Series::Style::bars};
    const auto bin_of = [&](double value) {
      return static_cast<std::size_t>(2 * std::log10(run.highest / value));
    };
    bars.y.resize(bin_of(run.lowest) + 1);
    for (const double value : run.spectrum) ++bars.y[bin_of(value)];
    for (Index bin = 0; bin < count_of(bars.y); ++bin) bars.x.push_back(-0.25 - 0.5 * bin);
    plot.series.push_back(bars);
  }
  return {fmt::format("The eigenvalues of model 1 in {}.", yoshida_problems[field]), plot};
}

Series points_of(std::string name, const Runs& runs) {
  Series points{.name = std::move(name), .style = Series::Style::points};
  for (const auto& of_field : runs) {
    for (const ScaledRun& run : of_field) {
      points.x.push_back(run.condition());
      points.y.push_back(run.iterations);
    }
  }
  return points;
}

PaperFigure iterations_against_condition(const Runs& fitted, const Runs& unfitted) {
  Series printed{.name = "printed", .style = Series::Style::points};
  for (const ScalingLine& line : table_1) {
    printed.x.push_back(parse_number(line[2]).value());
    printed.y.push_back(parse_number(line[3]).value());
  }
  return {"Iterations against the condition number, for both problems and the three scalings.",
          {{"condition number", true},
           {"iterations", true},
           {printed, points_of("model 1", fitted), points_of("perforated plate", unfitted)}}};
}

// "About" is taken as within a factor of 3 for a condition number, and 1.5 for a count.
void conclude(Reproduction& paper, const std::string& plate, const Runs& runs) {
  const auto add = [&](const char* claim, const char* measure, std::vector<double> values,
                       double low, double high) {
    paper.conclusions.push_back(
        {fmt::format("{}, on {}", claim, plate), measure, std::move(values), low, high});
  };
  const auto& [plane, bent] = runs;
  add("Bending has about 100 times the κ of plane stress", "the ratio with diagonal scaling",
      {bent[diagonal].condition() / plane[diagonal].condition()}, 33, 300);
  add("Bending takes about 3 times the iterations", "the ratio with diagonal scaling",
      {bent[diagonal].iterations / plane[diagonal].iterations}, 2, 4.5);
  add("Scaling cuts κ about 1000 times", "the cut in plane stress and in bending",
      {plane[none].condition() / plane[diagonal].condition(),
       bent[none].condition() / bent[diagonal].condition()},
      333, 3000);
  add("Scaling cuts the iterations 6 to 8 times", "the cut in plane stress and in bending",
      {plane[none].iterations / plane[diagonal].iterations,
       bent[none].iterations / bent[diagonal].iterations},
      4, 12);
}

}  // namespace

void add_yoshida_scaling(Reproduction& paper, const YoshidaPlate& model_1,
                         const YoshidaPlate& unfitted) {
  const Runs fitted_runs = run_all(model_1, true);
  const Runs unfitted_runs = run_all(unfitted, false);
  PaperTable first{
      "Table 1",
      "CG on model 1, of 258 unknowns. The paper shows its two models only in figures, which are "
      "lost, and gives no tolerance. The stand-in is a 900 × 600 × 1 cantilever with a hole and a "
      "force at a corner. Its shape and the tolerance of 1e-6 were fitted to the printed κ and "
      "counts, so their agreement confirms nothing. The eigenvalues were not fitted, and the "
      "unscaled ones depend on the units."};
  fill(first, fitted_runs, true);
  first.figures = {histogram(fitted_runs, membrane), histogram(fitted_runs, bending)};
  PaperTable second{
      "Table 1 on an unfitted plate",
      fmt::format("The real test of the conclusions: a clamped 400 × 400 × 1 perforated plate with "
                  "16 holes and {} unknowns, meshed as any case is and fitted to nothing. Its "
                  "extreme eigenvalues are CG's own estimates.",
                  with_commas(unfitted.systems[bending].k.n_unknowns()))};
  fill(second, unfitted_runs, false);
  second.figures = {iterations_against_condition(fitted_runs, unfitted_runs)};
  paper.tables.insert(paper.tables.end(), {first, second});
  conclude(paper, model_1.name, fitted_runs);
  conclude(paper, unfitted.name, unfitted_runs);
}

}  // namespace perfora
