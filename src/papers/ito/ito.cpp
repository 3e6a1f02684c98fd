#include <algorithm>

#include "papers/catalog.hpp"
#include "papers/frames.hpp"
#include "papers/ito/ito_simulation.hpp"
#include "papers/test_system.hpp"
#include "solvers/eigenvalues/checked_eigensolve.hpp"
#include "solvers/eigenvalues/methods/ito_rules.hpp"

namespace perfora {
namespace {

using ItoLine = std::array<const char*, 3>;  // shifts, iterations, operations
struct ItoLines {
  ItoSettings settings;  // NI is not printed, but follows from the counts
  ItoLine frame;
  ItoLine simulation;
};
constexpr std::array<ItoLines, 4> ito_table_1 = {
    {{{3, 2}, {"22", "41", "76"}, {"24", "42", "76"}},
     {{6, 1}, {"29", "31", "128"}, {"26", "30", "122"}},
     {{10, 1}, {"20", "20", "158"}, {"18", "19", "150"}},
     {{15, 1}, {"14", "14", "208"}, {"15", "16", "198"}}}};
constexpr Index table_1_modes = 20;
constexpr double table_1_bandwidth = 10;

void add_run(PaperTable& table, const ItoRun& run, const ItoLine& printed,
             std::optional<double> tolerance) {
  constexpr double n_unknowns = 100;
  const std::string row =
      fmt::format("NV = {}, NI = {}", run.settings.n_vectors, run.settings.shift_every);
  table.add(row, "shifts", run.shifts, {printed[0], tolerance});
  table.add(row, "iterations", run.iterations, {printed[1], tolerance});
  table.add(row, "operations / 10⁴", n_unknowns * run.operations(table_1_bandwidth) / 1e4,
            {printed[2]});
}

void add_table_1(Reproduction& paper) {
  PaperTable solved{
      "Table 1, by the solver",
      "The lowest 20 modes by the eigensolver subspace, with NV trial vectors and a shift every NI "
      "iterations. The paper's frame of 100 unknowns is lost. The stand-in, of 2 bays and 11 "
      "storeys, has 99 and was not fitted. Operations follow the paper's counts for an assumed "
      "half-bandwidth of 10. The error is the worst relative one against the dense eigensolver."};
  PaperTable simulated{
      "Table 1, by his simulation",
      "The same by the paper's model of convergence, with λ = 1, 2, 3, … Its flow charts are lost, "
      "and where the text leaves a choice the reading nearest to this table was taken."};
  Conclusion found{"Far fewer trial vectors than modes find them all",
                   "the worst error of an eigenvalue, for each NV",
                   {},
                   -HUGE_VAL,
                   1e-4};
  Conclusion predicts{"The simulation predicts the real solver",
                      "its iterations over the solver's, for each NV",
                      {},
                      0.75,
                      1.33};
  const VibratingFrame frame = ito_frame();
  const auto solve = [&](const std::string& spec) {
    return checked_eigensolve(parse_spec(spec), {"skyline"}, frame.k, frame.m, {},
                              {.n_modes = table_1_modes});
  };
  const std::vector<double> truth = solve("dense").values;
  std::vector<double> costs;
  for (const ItoLines& lines : ito_table_1) {
    const EigenSolution solution =
        solve(fmt::format("subspace:vectors={},shift_every={},tolerance=1e-6,residual=0.1",
                          lines.settings.n_vectors, lines.settings.shift_every));
    const ItoRun real{lines.settings, table_1_modes,
                      static_cast<Index>(number_in(solution.record.costs, "shifts")),
                      solution.record.iterations};
    const ItoRun model = simulate_ito(lines.settings, table_1_modes, 1);
    double error = 0;
    for (Index k = 0; k < table_1_modes; ++k) {
      error = std::max(error, std::abs(solution.values[k] / truth[k] - 1));
    }
    add_run(solved, real, lines.frame, std::nullopt);
    solved.add(solved.values.back().row, "error", found.values.emplace_back(error));
    add_run(simulated, model, lines.simulation, 0.2);
    predicts.values.push_back(1.0 * model.iterations / real.iterations);
    costs.push_back(real.operations(table_1_bandwidth));
  }
  paper.tables.insert(paper.tables.end(), {solved, simulated});
  paper.conclusions = {found,
                       predicts,
                       {"Three vectors are the cheapest on the frame",
                        "the solver's operations with them over the least with more",
                        {costs[0] / std::ranges::min(std::span(costs).subspan(1))},
                        -HUGE_VAL,
                        1}};
}

constexpr Index study_modes = 40;
constexpr std::array vector_counts = {3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40};
constexpr std::array shift_periods = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40};
constexpr std::array bandwidths = {10, 20, 30, 40, 60, 100, 200, 400, 600, 1000};

// The paper's study: every pair of NV and NI, simulated for one spectrum.
class Study {
 public:
  explicit Study(double power) {
    for (const Index n_vectors : vector_counts) {
      for (const Index shift_every : shift_periods) {
        runs_.push_back(simulate_ito({n_vectors, shift_every}, study_modes, power));
      }
    }
  }

  // The cheapest run with these settings, of which a 0 may be anything.
  ItoRun best(double bandwidth, ItoSettings fixed = {}) const {
    return std::ranges::min(runs_, {}, [&](const ItoRun& run) {
      const bool fits = (fixed.n_vectors == 0 || fixed.n_vectors == run.settings.n_vectors) &&
                        (fixed.shift_every == 0 || fixed.shift_every == run.settings.shift_every);
      return fits ? run.operations(bandwidth) : HUGE_VAL;
    });
  }

  double excess(const ItoRun& run, double bandwidth) const {
    return run.operations(bandwidth) / best(bandwidth).operations(bandwidth);
  }

 private:
  std::vector<ItoRun> runs_;
};

std::vector<PaperFigure> cost_figures(const Study& study) {
  const Axis cost{"operations over the least"};
  Plot by_vectors{{"trial vectors, NV"}, cost};
  for (const int bandwidth : {10, 40, 100, 400, 1000}) {
    Series series{fmt::format("NB = {}", bandwidth), {}, {}, Series::Style::line_and_points};
    for (const Index n_vectors : vector_counts) {
      series.x.push_back(n_vectors);
      series.y.push_back(study.excess(study.best(bandwidth, {n_vectors, 0}), bandwidth));
    }
    by_vectors.series.push_back(series);
  }
  constexpr double bandwidth = 100;
  Plot by_period{{"iterations a shift, NI"}, cost};
  for (const Index n_vectors : {3, 6, 12, 25, 40}) {
    Series series{fmt::format("NV = {}", n_vectors), {}, {}, Series::Style::line_and_points};
    for (const Index shift_every : shift_periods) {
      series.x.push_back(shift_every);
      series.y.push_back(study.excess(study.best(bandwidth, {n_vectors, shift_every}), bandwidth));
    }
    by_period.series.push_back(series);
  }
  return {{"Cost against trial vectors for λ = k, each with its best NI.", by_vectors},
          {"Cost against iterations a shift for λ = k and NB = 100.", by_period}};
}

void add_rules(Reproduction& paper, double power) {
  const std::string spectrum = power == 1 ? "λ = k" : "λ = k²";
  const Study study(power);
  PaperTable table{
      "The two rules, " + spectrum,
      "For 40 modes and the mean half-bandwidth NB: what the rules NV = max(3, "
      "(NB/3)^0.6) and NI = 2 NOPS/NOPI + 2 choose, beside the cheapest pair of the "
      "paper's study, all by simulation. NOPS and NOPI are the costs of a shift and of "
      "an iteration; with NV = 3 the rule is NI = 2."};
  std::vector<double> excesses;
  for (const int bandwidth : bandwidths) {
    const std::string row = fmt::format("NB = {}", bandwidth);
    const Index n_vectors = ito_vectors(bandwidth);
    const ItoSettings rule{n_vectors, ito_shift_every(bandwidth, n_vectors, study_modes)};
    const ItoSettings best = study.best(bandwidth).settings;
    table.add(row, "rule's NV", rule.n_vectors);
    table.add(row, "rule's NI", rule.shift_every);
    table.add(row, "best NV", best.n_vectors);
    table.add(row, "best NI", best.shift_every);
    excesses.push_back(study.excess(simulate_ito(rule, study_modes, power), bandwidth));
    table.add(row, "rule's cost over the best", excesses.back());
  }
  if (power == 1) table.figures = cost_figures(study);
  paper.tables.push_back(table);

  const auto add = [&](const char* claim, const char* measure, std::vector<double> values,
                       double low, double high) {
    paper.conclusions.push_back(
        {fmt::format("{}, for {}", claim, spectrum), measure, std::move(values), low, high});
  };
  const auto best_vectors = [&](int nb) { return 1.0 * study.best(nb).settings.n_vectors; };
  const auto best_period = [&](int nb) {
    return 1.0 * study.best(nb, {3, 0}).settings.shift_every;
  };
  add("Three vectors are best up to NB = 20", "the best NV at 10 and 20",
      {best_vectors(10), best_vectors(20)}, 3, 3);
  add("With three vectors, NI = 2 is best", "the best NI at NB = 10 and 20",
      {best_period(10), best_period(20)}, 2, 2);
  add("From NB = 600, 30 to 40 vectors are best", "the best NV at 600 and 1000",
      {best_vectors(600), best_vectors(1000)}, 30, 40);
  add("The rules come near the optimum", "their worst cost over the best",
      {std::ranges::max(excesses)}, -HUGE_VAL, 1.3);
}

}  // namespace

Reproduction reproduce_ito(const Progress& progress) {
  Reproduction paper{
      .authors = "Ito",
      .citation =
          "T. Ito, \"A method for large-capacity eigenvalue analysis\" (in Japanese, "
          "undated, 1977 or later; joint work with E. L. Wilson).",
      .misprints = {
          "The operations of Table 1 are said to be in units of 10⁵. The paper's own counts "
          "give those figures in units of 10⁴.",
          "With 15 vectors, the simulation has more shifts and iterations than the frame, "
          "but fewer operations."}};
  progress("Ito: the solver");
  add_table_1(paper);
  progress("Ito: the rules");
  add_rules(paper, 1);
  add_rules(paper, 2);
  return paper;
}

}  // namespace perfora
