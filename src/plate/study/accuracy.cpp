// Refines until the answer stops changing. Errors do not fall smoothly on unstructured meshes, so
// the estimate is the larger of the last two changes.
#include "plate/study/accuracy.hpp"

namespace perfora {
namespace {

constexpr int most_steps = 8;
constexpr double most_nodes = 1.5e6;
constexpr const char* cannot_settle = "the peak is singular, and no mesh can settle it";

std::vector<double> watched_values(const Results& results) {
  std::vector<double> values;
  for (const StaticResult& load_case : results.load_cases)
    values.push_back(load_case.von_mises.value);
  for (const Mode& mode : results.modes) values.push_back(mode.value);
  return values;
}

// The same without the singular peaks, for which stand the holes' peaks, or else 0.
std::vector<double> regular_values(const Results& results) {
  std::vector<double> values = watched_values(results);
  for (std::size_t k = 0; k < results.load_cases.size(); ++k)
    values[k] = results.load_cases[k].regular_peak.value_or(0);
  return values;
}

double largest_change(const std::vector<double>& before, const std::vector<double>& after) {
  double change = 0;
  for (std::size_t k = 0; k < std::min(before.size(), after.size()); ++k) {
    if (after[k] != before[k] && after[k] > 0)
      change = std::max(change, std::abs(after[k] - before[k]) / std::max(after[k], before[k]));
  }
  return change;
}

// Which holes are within `doubt` of the peak in some load case.
std::vector<bool> could_hold_peak(const Results& results, std::size_t n_openings, double doubt) {
  std::vector<bool> could(n_openings);
  for (const StaticResult& load_case : results.load_cases) {
    for (std::size_t k = 0; k < n_openings && load_case.regular_peak; ++k) {
      if (load_case.openings[k].value >= (1 - doubt) * *load_case.regular_peak) could[k] = true;
    }
  }
  return could;
}

// The share by which the chords of the holes left alone may still be moving the peak: they leave
// too much metal, and a hole takes away about three times its area's worth of stiffness.
double neglected_error(const Mesh& mesh, const std::vector<bool>& refined) {
  double excess = 0;
  for (const Edge& edge : mesh.edges) {
    const Index opening = mesh.parts.labels[edge.label].opening;
    if (opening >= 0 && !refined[opening]) excess -= sliver_area(mesh, edge);
  }
  return 3 * std::abs(excess) / area_of(mesh);
}

// Makes the next mesh finer, and returns the error that this step leaves unexamined.
double refine(Refinement& refinement, const Case& study, const Run& run, double last_change) {
  const double step = study.mesh.divisions ? 2 : 1.5;
  const std::size_t n_openings = run.mesh.parts.openings.size();
  const std::vector<bool> chosen = could_hold_peak(run.results, n_openings, 0.02 + 2 * last_change);
  const double neglected = neglected_error(run.mesh, chosen);
  const std::size_t n_chosen = std::ranges::count(chosen, true);
  if (!study.kind().reports_stresses || n_openings < 20 || n_chosen > n_openings / 2 ||
      neglected > *study.mesh.accuracy / 2) {
    refinement.everywhere *= step;
    return 0;
  }
  refinement.away_from_holes *= step;
  refinement.by_opening.resize(n_openings, 1);
  for (std::size_t k = 0; k < n_openings; ++k) refinement.by_opening[k] *= chosen[k] ? step : 1;
  return neglected;
}

bool has_singular_peak(const Results& results) {
  return std::ranges::any_of(results.load_cases, &StaticResult::peak_is_singular);
}

// Large changes that do not shrink, even where no cause is known.
bool keeps_growing(const std::vector<AccuracyStep>& history) {
  if (history.size() < 4) return false;
  const auto last = history.end() - 1;
  const auto grew = [](auto step) { return step->value > 1.04 * step[-1].value; };
  return grew(last) && grew(last - 1) && grew(last - 2) && *last->change > 0.8 * *last[-2].change;
}

void warn_of_miss(Run& run, const std::string& reason) {
  const Accuracy& accuracy = *run.accuracy;
  run.results.warnings.push_back(
      {"accuracy-missed",
       fmt::format("the target of {:g}% was not reached{}: {}.", 100 * accuracy.target,
                   accuracy.estimate
                       ? fmt::format(" (the estimate is {:.2g}%)", 100 * *accuracy.estimate)
                       : "",
                   reason)});
}

std::string singular_obstacle(const Results& results, double regular_estimate) {
  if (std::ranges::max(regular_values(results)) == 0) return cannot_settle;
  return fmt::format(
      "{}. The peak {} has settled, to about {:.2g}%", cannot_settle,
      results.load_cases.size() == 1 ? "on the holes" : "wherever it is not singular",
      100 * regular_estimate);
}

}  // namespace

Run run_to_accuracy(const Case& study) {
  // The default is the second mesh, since an estimate takes three.
  const bool own_sizes = study.mesh.divisions || study.mesh.size || study.mesh.hole_size;
  Refinement refinement{own_sizes ? 1 : 1 / 1.5};
  Run run = run_once(study, refinement);
  Accuracy accuracy{*study.mesh.accuracy};
  const auto record = [&](std::optional<double> change) {
    const std::vector<double> values = watched_values(run.results);
    accuracy.history.push_back(
        {count_of(run.mesh.nodes), values.empty() ? 0 : std::ranges::max(values), change});
  };
  record(std::nullopt);

  std::optional<double> regular_change;
  double regular_estimate = HUGE_VAL;
  std::string obstacle;
  while (!accuracy.reached && obstacle.empty()) {
    const double neglected = refine(refinement, study, run, regular_change.value_or(1));
    try {
      const Run coarser = std::exchange(run, run_once(study, refinement));
      run.results.timings.add(coarser.results.timings);
      const double change =
          largest_change(watched_values(coarser.results), watched_values(run.results));
      const double regular =
          largest_change(regular_values(coarser.results), regular_values(run.results));
      if (regular_change) {
        accuracy.estimate = std::max(change, *accuracy.history.back().change) + neglected;
        regular_estimate = std::max(regular, *regular_change) + neglected;
      }
      record(change);
      regular_change = regular;
    } catch (const TooManyNodes&) {
      obstacle = "a finer mesh would pass the limit on nodes";
    } catch (const MachineError&) {
      obstacle = "a finer mesh would pass the limit on memory";
    }
    const bool singular = has_singular_peak(run.results);
    if (singular && regular_estimate <= accuracy.target) {
      obstacle = singular_obstacle(run.results, regular_estimate);
    } else if (!singular && keeps_growing(accuracy.history)) {
      obstacle = cannot_settle;
      run.results.warnings.push_back(
          {"singular-peak", "the peak stress keeps growing as the mesh is refined."});
    } else if (!singular && accuracy.estimate && *accuracy.estimate <= accuracy.target) {
      accuracy.reached = true;
    } else if (count_of(accuracy.history) == most_steps ||
               2.0 * count_of(run.mesh.nodes) > most_nodes) {
      obstacle = "refinement stops at eight meshes, or before 1.5 million nodes";
    }
  }
  run.accuracy = accuracy;
  if (!accuracy.reached) warn_of_miss(run, obstacle);
  return run;
}

}  // namespace perfora
