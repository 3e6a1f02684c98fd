#include "plate/analysis/harmonic/harmonic.hpp"

#include "core/stopwatch.hpp"
#include "plate/analysis/harmonic/response.hpp"
#include "plate/analysis/static_reading.hpp"
#include "plate/stress/cautions.hpp"
#include "plate/stress/peaks.hpp"

namespace perfora {
namespace {

void require_bounded(const HarmonicOptions& options, const Basis& basis,
                     const std::vector<Mode>& modes) {
  constexpr double near = 0.005;  // the error that a natural frequency is allowed
  std::vector<FrequencyRange> spans;
  if (options.range) spans.push_back(*options.range);
  for (const double frequency : options.frequencies) spans.push_back({frequency, frequency});
  for (const FrequencyRange& span : spans) {
    if (span.low == 0 && basis.drift) {
      throw InputError(
          "analysis: the loads move this plate as a rigid body, so its motion has no limit at 0 "
          "Hz. Start above that, or support the plate.");
    }
    for (const Mode& mode : modes) {
      const bool is_hit = mode.value * (1 + near) > span.low && mode.value * (1 - near) < span.high;
      if (options.damping > 0 || mode.value == 0 || !is_hit) continue;
      throw InputError(
          "analysis.damping: the plate resonates at {:.5g} Hz, where the response without damping "
          "has no limit. Give the damping, such as 0.02 for 2% of critical.",
          mode.value);
    }
  }
}

// The steps shrink toward each resonance, whose half-width is the damping times its frequency.
std::vector<double> frequencies_over(FrequencyRange range, double damping,
                                     const std::vector<Mode>& modes) {
  constexpr double fewest_steps = 100;
  constexpr double share_of_width = 0.2;  // a summit between two points is then 0.5% higher at most
  constexpr double least_damping = 1e-9;  // so that a step is not lost in rounding
  std::vector<double> frequencies = {range.low};
  while (frequencies.back() < range.high) {
    const double last = frequencies.back();
    double next = last + (range.high - range.low) / fewest_steps;
    for (const Mode& mode : modes) {
      if (mode.value == 0) continue;
      const double width = std::max(damping, least_damping) * mode.value;
      next = std::min(next, last + share_of_width * std::hypot(width, last - mode.value));
      if (mode.value > last) next = std::min(next, mode.value);
    }
    constexpr double rounding = 1e-12;
    frequencies.push_back(next > range.high * (1 - rounding) ? range.high : next);
  }
  return frequencies;
}

void set_frequency(StaticResult& result, double frequency) {
  for (const auto peak : every_peak) (result.*peak).frequency = frequency;
  for (StiffenerPeak& stiffener : result.stiffeners) stiffener.frequency = frequency;
}

void copy_marks(const StaticResult& from, StaticResult& to) {
  for (const auto peak : every_peak) (to.*peak).singular = (from.*peak).singular;
  for (std::size_t k = 0; k < from.holes.size(); ++k)
    to.holes[k].value.singular = from.holes[k].value.singular;
}

}  // namespace

Results run_harmonic(const Plate& plate, const HarmonicOptions& options, const ModeOptions& modes,
                     const Settings& settings) {
  check_probes(plate);
  const Sites sites(plate, plate.model().load_cases.front());
  Results results;
  const Basis basis = make_basis(plate, sites, modes, settings, results);
  require_bounded(options, basis, results.modes);
  const std::vector<double> frequencies =
      options.range ? frequencies_over(*options.range, options.damping, results.modes)
                    : options.frequencies;

  settings.progress(fmt::format("Summing the response at {} frequencies", frequencies.size()));
  const Stopwatch watch;
  const ResponseReader reader(plate, sites, basis);
  std::vector<Response>& response = results.response;
  response.resize(frequencies.size());
#pragma omp parallel for schedule(dynamic)
  for (Index k = 0; k < count_of(frequencies); ++k) {
    response[k] = {frequencies[k], reader.peaks(basis.weights(frequencies[k], options.damping))};
    set_frequency(response[k].largest, frequencies[k]);
  }

  const double worst_frequency = std::ranges::max_element(response, {}, [](const Response& one) {
                                   return one.largest.von_mises.value;
                                 })->frequency;
  StaticResult worst = reader.whole(basis.weights(worst_frequency, options.damping),
                                    worst_frequency, results.warnings);
  set_frequency(worst, worst_frequency);
  for (Response& one : response) copy_marks(worst, one.largest);
  for (const Response& one : response) raise_peaks(worst, one.largest);
  if (!std::isfinite(worst.von_mises.value + worst.deflection.value +
                     worst.at_nodes[0].von_mises)) {
    throw NumericalError(
        "the response is not a finite number. Check the sizes of the loads and of the material's "
        "constants.");
  }
  if (const auto warning = large_deflection(plate, worst); warning && !basis.drift)
    results.warnings.push_back(*warning);
  // A plate with no supports is meant to float. One with supports may lack one by mistake.
  if (basis.drift && !plate.model().supports.empty()) {
    results.warnings.push_back(
        {"free-motion", *basis.drift + ", and the loads shake it as a rigid body. Only its inertia "
                                       "resists that, and the displacements include it."});
  }
  if (worst.load_size == 0) results.warnings.push_back(no_load());
  results.load_cases.push_back(std::move(worst));
  results.timings.recover += watch.seconds();
  return results;
}

}  // namespace perfora
