#include <algorithm>

#include "papers/yoshida/yoshida.hpp"

namespace perfora {
namespace {

enum Method : int { scg, bscg, ic, bic, sky };
constexpr std::array all_methods = {scg, bscg, ic, bic, sky};
constexpr std::array method_names = {"SCG", "BSCG", "IC", "BIC", "skyline"};
constexpr std::array method_solvers = {"cg+diagonal", "cg+block-diagonal", "cg+ic", "cg+block-ic",
                                       "skyline"};

// The acceleration factors are from the text. Set-up is the scaling, or else the factorization.
struct MethodLine {
  const char *memory = "", *iterations = "", *acceleration = "";
  const char *stiffness = "", *setup = "", *one_iteration = "", *solution = "";
};
constexpr std::array<MethodLine, 10> table_2 = {{
    {"447", "449", "", "4.22", "0.073", "0.0859", "38.569"},
    {"491", "405", "", "4.26", "1.591", "0.0891", "36.096"},
    {"491", "153", "", "4.20", "0.035", "0.1810", "27.584"},
    {"535", "115", "1.0", "4.20", "0.109", "0.1872", "21.487"},
    {"1475", "", "", "4.43", "1.100", "", "0.0290"},
    {"447", "5413", "", "2.89", "0.073", "0.0859", "464.954"},
    {"491", "4485", "", "2.92", "1.549", "0.0891", "399.697"},
    {"491", "2670", "1.7", "2.87", "0.041", "0.1810", "482.576"},
    {"535", "1472", "1.2", "2.88", "0.185", "0.1879", "276.071"},
    {"1475", "", "", "3.10", "1.100", "", "0.0290"},
}};

class MethodRuns {
 public:
  explicit MethodRuns(const YoshidaPlate& plate) : plate_(plate) {
    for (const Field field : both_fields) {
      for (const Method method : all_methods) {
        records_[field][method] =
            plate.systems[field].timed_solve(plate.spec(method_solvers[method]));
      }
      sweeps_[field] = {sweep(field, ic), sweep(field, bic)};
    }
  }

  void fill(PaperTable& counts, PaperTable& times, bool beside_printed) const {
    for (const Field field : both_fields) {
      for (const Method method : all_methods) {
        const SolveRecord& record = records_[field][method];
        const MethodLine printed = beside_printed ? table_2[5 * field + method] : MethodLine{};
        const std::string row =
            fmt::format("{}, {}", yoshida_problems[field], method_names[method]);
        counts.add(row, "memory, KB", std::round(kilobytes(field, method)), {printed.memory});
        times.add(row, "stiffness", plate_.assembly_seconds[field], {printed.stiffness});
        times.add(row, "set-up", record.setup_seconds, {printed.setup});
        if (method != sky) {
          counts.add(row, "iterations", iterations(field, method), {printed.iterations});
          times.add(row, "one iteration", record.solve_seconds / iterations(field, method),
                    {printed.one_iteration});
        }
        times.add(row, "solution", record.solve_seconds, {printed.solution});
        if (method != ic && method != bic) continue;
        counts.add(row, "acceleration", number_in(record.costs, "acceleration"),
                   {printed.acceleration});
      }
    }
    for (const Field field : both_fields) {
      const std::string problem = fmt::format("{} in {}", plate_.name, yoshida_problems[field]);
      counts.figures.push_back({fmt::format("Residuals of {}.", problem), histories(field)});
      counts.figures.push_back(
          {fmt::format("Iterations on {}, from the least factor that keeps the pivots positive.",
                       problem),
           {{"acceleration factor"}, {"iterations"}, sweeps_[field]}});
    }
  }

  void conclude(Reproduction& paper) const {
    const auto add = [&](const char* claim, const char* measure, double high, auto value_in) {
      paper.conclusions.push_back({fmt::format("{}, on {}", claim, plate_.name),
                                   fmt::format("{}, in plane stress and in bending", measure),
                                   {value_in(membrane), value_in(bending)},
                                   -HUGE_VAL,
                                   high});
    };
    const auto share = [&](Field field, Method method, Method of) {
      return iterations(field, method) / iterations(field, of);
    };
    add("IC and BIC need about a half to a third of SCG's iterations", "the larger share", 0.6,
        [&](Field field) { return std::max(share(field, ic, scg), share(field, bic, scg)); });
    add("Blocks need no more iterations than single unknowns",
        "the larger of BSCG over SCG and BIC over IC", 1,
        [&](Field field) { return std::max(share(field, bscg, scg), share(field, bic, ic)); });
    add("The least admissible acceleration factor is the best",
        "its iterations over the fewest, for the worse of IC and BIC", 1.05, [&](Field field) {
          const auto excess = [](const Series& s) { return s.y.front() / std::ranges::min(s.y); };
          return std::max(excess(sweeps_[field][0]), excess(sweeps_[field][1]));
        });
    add("SCG needs about a third of the skyline's memory", "its share", 0.5,
        [&](Field field) { return kilobytes(field, scg) / kilobytes(field, sky); });
    add("The skyline is faster than all four", "its time over the best of theirs", 1,
        [&](Field field) {
          const auto iterative = std::span(records_[field]).first(sky);
          return seconds_of(records_[field][sky]) /
                 seconds_of(std::ranges::min(iterative, {}, seconds_of));
        });
  }

 private:
  double iterations(Field field, Method method) const {
    return records_[field][method].report.iterations;
  }

  double kilobytes(Field field, Method method) const {
    return static_cast<double>(plate_.systems[field].k.bytes() +
                               records_[field][method].costs.memory_bytes) /
           1024;
  }

  Series sweep(Field field, Method method) const {
    const double least = number_in(records_[field][method].costs, "acceleration");
    Series series{.name = method_names[method], .style = Series::Style::line_and_points};
    for (const double more : {0.0, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0}) {
      const std::string spec =
          fmt::format("{},acceleration={}", plate_.spec(method_solvers[method]), least + more);
      series.x.push_back(least + more);
      series.y.push_back(plate_.systems[field].solve(spec).report.iterations);
    }
    return series;
  }

  Plot histories(Field field) const {
    Plot plot{{"iteration"}, {"‖r‖ / ‖b‖", true}};
    for (const Method method : {scg, bscg, ic, bic}) {
      plot.series.push_back(
          {method_names[method], {}, records_[field][method].report.residuals[0]});
    }
    return plot;
  }

  const YoshidaPlate& plate_;
  PerField<std::array<SolveRecord, 5>> records_;
  PerField<std::vector<Series>> sweeps_;  // iterations against the factor, of IC and of BIC
};

}  // namespace

void add_yoshida_methods(Reproduction& paper, const YoshidaPlate& model_2,
                         const YoshidaPlate& unfitted) {
  const auto add = [&](const YoshidaPlate& plate, PaperTable counts, PaperTable times) {
    const MethodRuns runs(plate);
    runs.fill(counts, times, &plate == &model_2);
    runs.conclude(paper);
    paper.tables.insert(paper.tables.end(), {std::move(counts), std::move(times)});
  };
  add(model_2,
      {"Table 2",
       "Model 2, of 2,745 unknowns. The stand-in is a quarter of a clamped 2500 × 1000 × 0.5 plate "
       "with a force on the edge of its hole. It was fitted to the printed counts, so their "
       "agreement confirms nothing. Memory is that of the matrix and the solver; the skyline's is "
       "printed as 1.44 MB."},
      {"Table 2, times",
       "Seconds on this machine, which stands in for the ETA 10-E. Set-up is the scaling of SCG "
       "and "
       "BSCG, and the factorization of the others. IC and BIC run in Eisenstat's form, which the "
       "paper does not use and which saves the product with the matrix."});
  add(unfitted,
      {"Table 2 on an unfitted plate",
       "The perforated plate again, numbered by reverse Cuthill–McKee. Memory includes the "
       "renumbered copy that an iterative solver makes."},
      {"Table 2 on an unfitted plate, times", "Seconds on this machine."});
}

}  // namespace perfora
