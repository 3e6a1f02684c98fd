#include <algorithm>

#include "core/point.hpp"
#include "papers/catalog.hpp"
#include "papers/nogi/nogi_grids.hpp"
#include "papers/test_system.hpp"

namespace perfora {
namespace {

constexpr double test_ky = 0.1;

struct GridMethod {
  std::string name;
  std::string spec;  // ends in a colon or a comma
};

TestSystem on_grid(BlockMatrix a, Index n) {
  return {"", std::move(a), std::vector(n * n, 1.0), GridShape{n, n}};
}

// X_p = sin²(pπh/2): a quarter of the p-th eigenvalue of (−1, 2, −1).
double wave(Index p, Index n) { return std::pow(std::sin(p * pi / (2 * (n + 1))), 2); }

std::string ad(double sigma) { return fmt::format("cg+ad:sigma={},", sigma); }

std::vector<GridMethod> seven_point_methods() {
  return {{"MSPUPCG", "cg+ad:"},
          {"ILUCG", "cg+mic0:"},
          {"ICCG(1,1)", "cg+ic11:"},
          {"ICCG(1,2)", "cg+ic12:"},
          {"ICCG(1,3)", "cg+ic13:"}};
}

std::vector<GridMethod> five_point_methods(Index n) {
  const double sigma = 0.3 * 4 * (1 + test_ky) * std::sqrt(wave(1, n) * wave(n, n));
  std::vector<GridMethod> methods = seven_point_methods();
  methods.front() = {"SPUPCG", ad(sigma)};
  methods.insert(methods.end(),
                 {{"CG", "cg:"}, {"ADI", "adi:sigma=0.3,"}, {"SIP", "sip:delta=0.9,"}});
  return methods;
}

using Counts = std::map<std::string, double>;

// Adds the curves and three counts from each. Returns each method's iterations to 1e-6.
Counts add_convergence(PaperTable& table, const TestSystem& system,
                       const std::vector<GridMethod>& methods, std::string_view scheme) {
  constexpr std::size_t longest_curve = 100;
  const Index n = system.grid->nx;
  Counts counts;
  Plot plot{{"iteration"}, {"max |r|", true}};
  for (const GridMethod& method : methods) {
    std::vector<double> history =
        system.solve(method.spec + "norm=max,tolerance=1e-9").report.residuals.front();
    for (const int digits : {3, 6, 9}) {
      const auto reached = std::ranges::find_if(
          history, [&](double residual) { return residual <= std::pow(10.0, -digits); });
      const auto count = static_cast<double>(reached - history.begin());
      table.add(method.name, fmt::format("N = {}, 1e-{}", n, digits), count);
      if (digits == 6) counts[method.name] = count;
    }
    history.resize(std::min(history.size(), longest_curve + 1));
    plot.series.push_back({method.name, {}, history});
  }
  table.figures.push_back(
      {fmt::format("The {} scheme with N = {}, up to iteration {}.", scheme, n, longest_curve),
       plot});
  return counts;
}

void add_five_point(Reproduction& paper) {
  PaperTable table{
      "Figures 1 and 2",
      "Iterations until max |r| is below a bound, on the paper's own 5-point problem: N × N "
      "points, "
      "KY = 0.1 and b = 1. The paper gives only curves, which are lost, so there is no count to "
      "compare. SPUPCG has σ = 0.3 √(λmax λmin), ADI has σ = 0.3, and SIP has δ = 0.9."};
  const auto run = [&](Index n) {
    return add_convergence(table, on_grid(five_point_scheme(n, test_ky), n), five_point_methods(n),
                           "5-point");
  };
  const Counts coarse = run(16);
  const Counts fine = run(49);
  paper.tables.push_back(table);
  paper.conclusions.push_back({"SPUPCG keeps up with ICCG at N = 16",
                               "its iterations to 1e-6 over those of ICCG(1,1)",
                               {coarse.at("SPUPCG") / coarse.at("ICCG(1,1)")},
                               -HUGE_VAL,
                               1.2});
  paper.conclusions.push_back({"SPUPCG beats ICCG(1,2) at N = 49",
                               "the iterations to 1e-6 saved",
                               {fine.at("ICCG(1,2)") - fine.at("SPUPCG")},
                               1,
                               HUGE_VAL});
}

void add_seven_point(Reproduction& paper) {
  PaperTable table{
      "Figure 4, on a stand-in",
      "The same on a 7-point scheme. The paper shows its domain only in a figure. The stand-in is "
      "the plainest mesh with that scheme, a rhombus of equilateral triangles, and was fitted to "
      "nothing. MSPUPCG has the solver's default σ."};
  Conclusion best{"ICCG(1,3) needs the fewest iterations on 7 points",
                  "its count over the least of the others', at N = 16 and 49",
                  {},
                  -HUGE_VAL,
                  1};
  Conclusion level{"MSPUPCG is at least level with ICCG(1,1) and ICCG(1,2)",
                   "its count over the mean of theirs, at N = 16 and 49",
                   {},
                   -HUGE_VAL,
                   1.2};
  for (const Index n : {16, 49}) {
    Counts counts =
        add_convergence(table, on_grid(seven_point_scheme(n), n), seven_point_methods(), "7-point");
    level.values.push_back(2 * counts["MSPUPCG"] / (counts["ICCG(1,1)"] + counts["ICCG(1,2)"]));
    const double own = counts.extract("ICCG(1,3)").mapped();
    double least = HUGE_VAL;
    for (const auto& other : counts) least = std::min(least, other.second);
    best.values.push_back(own / least);
  }
  paper.tables.push_back(table);
  paper.conclusions.insert(paper.conclusions.end(),
                           {best,
                            level,
                            {"MSPUPCG gains on them as the mesh grows finer",
                             "that ratio at N = 49 over that at N = 16",
                             {level.values[1] / level.values[0]},
                             -HUGE_VAL,
                             0.99}});
}

// The lowest and highest eigenvalue of C⁻¹A. Both matrices have the grid's sine waves as vectors.
std::pair<double, double> true_extremes(int n_points, Index n, double ky, double sigma) {
  std::vector<double> waves(n);
  for (Index p = 0; p < n; ++p) waves[p] = wave(p + 1, n);
  std::pair<double, double> extremes{HUGE_VAL, 0};
  for (const double x : waves) {
    for (const double y : waves) {
      const double a = n_points == 5 ? 4 * (x + ky * y) : 6 * (x + ky * y) - 4 * (1 + ky) * x * y;
      const double value = a * sigma / ((sigma + 4 * x) * (sigma + 4 * ky * y));
      extremes = {std::min(extremes.first, value), std::max(extremes.second, value)};
    }
  }
  return extremes;
}

void add_formulas(Reproduction& paper, int n_points) {
  constexpr Index largest_solved = 200;
  const double factor = n_points == 5 ? 1 : 3;
  PaperTable table{
      fmt::format("Condition formula, {} points", n_points),
      fmt::format("The true κ of the preconditioned matrix, from its eigenvalues in closed form, "
                  "beside the value of the printed formula √({}/X₁) / (√KY + 1/√KY), where X₁ = "
                  "sin²(πh/2) and σ = √({} KY X₁). The solver's estimate comes from running cg+ad.",
                  factor, 16 * factor)};
  Conclusion limit{fmt::format("The {}-point formula gives κ on fine grids", n_points),
                   "the true κ over it at N = 1000, for KY = 1 and 0.1",
                   {},
                   0.99,
                   1.01};
  for (const double ky : {1.0, test_ky}) {
    for (const Index n : {16, 49, 200, 1000}) {
      const std::string row = fmt::format("KY = {}, N = {}", ky, n);
      const double sigma = std::sqrt(16 * factor * ky * wave(1, n));
      const double formula = std::sqrt(factor / wave(1, n)) / (std::sqrt(ky) + 1 / std::sqrt(ky));
      const auto [lowest, highest] = true_extremes(n_points, n, ky, sigma);
      table.add(row, "κ", highest / lowest, {fmt::format("{:.3f}", formula), 0.05});
      if (n_points == 9) table.add(row, "λmax", highest, {"1.500", 0.05});
      if (n > largest_solved) {
        limit.values.push_back(highest / lowest / formula);
        continue;
      }
      TestSystem system =
          on_grid((n_points == 5 ? five_point_scheme : nine_point_scheme)(n, ky), n);
      system.load = noise(n * n);  // which stirs every mode
      table.add(row, "solver's estimate of κ",
                number_in(system.solve(ad(sigma) + "tolerance=1e-12").costs, "condition_estimate"));
    }
  }
  paper.tables.push_back(table);
  paper.conclusions.push_back(limit);
}

struct Operations {
  double factorization = 0;
  double iteration = 0;
};

// A point, counted from the solvers' loops and the entries that they really hold.
Operations operations_of(const BlockMatrix& a, const SolveRecord& record) {
  const double n = a.n_nodes();
  const double product = 2 * (2 * static_cast<double>(a.n_blocks()) / n - 1);
  const double plain_cg = product + 3 * 2 + 3 * 2;  // three dot products and three updates
  // Each direction has a pivot and a link to factor, and two sweeps; r and z are scaled.
  if (record.solver == "cg+ad") return {2 * 6, plain_cg + 2 * 2 * 3 + 2};
  const double beside = number_in(record.costs, "factor_entries") / n - 1;
  return {1 + beside + beside * (beside + 1), plain_cg + 4 * beside + 1};
}

void add_operations(Reproduction& paper) {
  constexpr Index n = 49;
  constexpr std::array printed_factorization = {"6", "17", "6", "19", "30"};
  constexpr std::array printed_iteration = {"24", "37", "33", "37", "41"};
  PaperTable table{
      "Table 1",
      "Floating-point operations a grid point, on 7 points with N = 49. Perfora's are counted from "
      "its loops and the sizes of its factors, with a multiplication and a subtraction for every "
      "pair of a row's entries in a factorization. They describe another program than the paper's. "
      "The last column is measured on this machine."};
  const TestSystem system = on_grid(seven_point_scheme(n), n);
  std::vector<Operations> counts;
  for (const GridMethod& method : seven_point_methods()) {
    const std::size_t k = counts.size();
    const SolveRecord record = system.timed_solve(method.spec + "tolerance=1e-9");
    counts.push_back(operations_of(system.k, record));
    table.add(method.name, "factorization", counts[k].factorization,
              {printed_factorization[k], 0.2});
    table.add(method.name, "iteration", counts[k].iteration, {printed_iteration[k], 0.2});
    table.add(method.name, "iteration, ns",
              1e9 * record.solve_seconds / record.report.iterations / n / n);
  }
  paper.tables.push_back(table);
  Conclusion cheap{"An iteration of MSPUPCG costs about 2/3 of the others'",
                   "Perfora's operations for it over those for each of them",
                   {},
                   -HUGE_VAL,
                   0.8};
  for (const Operations& other : std::span(counts).subspan(1)) {
    cheap.values.push_back(counts[0].iteration / other.iteration);
  }
  paper.conclusions.push_back(cheap);
  paper.conclusions.push_back({"Its factorization costs under 1/3 of that of ICCG(1,2)",
                               "the ratio of Perfora's operations",
                               {counts[0].factorization / counts[3].factorization},
                               -HUGE_VAL,
                               1.0 / 3});
}

}  // namespace

Reproduction reproduce_nogi(const Progress& progress) {
  Reproduction paper{
      .authors = "Nogi",
      .citation =
          "T. Nogi, \"Incomplete AD (HV) factorization\" (in Japanese, undated, 1984 or later).",
      .misprints = {
          "The 9-point scheme's coupling along y once reads (1 − KY)/2. It is 1/2 − KY.",
          "The 9-point example does not follow the printed rule for the 5-point stand-in, "
          "under which the part along y would be negative for KY < 1/2."}};
  progress("Nogi: convergence");
  add_five_point(paper);
  add_seven_point(paper);
  progress("Nogi: condition numbers");
  add_formulas(paper, 5);
  add_formulas(paper, 9);
  add_operations(paper);
  return paper;
}

}  // namespace perfora
