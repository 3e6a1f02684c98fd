#include "io/report/run_page/curves/response_figures.hpp"

#include "io/report/html/plot.hpp"
#include "io/report/words.hpp"

namespace perfora {
namespace {

// A logarithmic axis has a tick for each factor of ten, so it suits only curves that span one.
std::string response_svg(Plot plot) {
  const auto [least, most] = std::ranges::minmax(plot.series.front().y);
  plot.y.logarithmic = most > 10 * least;
  return svg_of(plot);
}

}  // namespace

void add_response_figures(Page& page, const Case& study, const Results& results) {
  constexpr std::size_t most_points_shown = 40;
  constexpr std::size_t most_probes = 6;
  if (results.response.size() < 2) return;
  std::map<double, const StaticResult*> in_order;
  for (const Response& one : results.response) in_order[one.frequency] = &one.largest;
  const auto curve_of = [&](const std::string& name, const auto& value_in) {
    // A few points say nothing of the curve between them.
    Series curve{
        .name = name,
        .style = in_order.size() > most_points_shown ? Series::Style::line : Series::Style::points};
    for (const auto& [frequency, result] : in_order) {
      curve.x.push_back(frequency);
      curve.y.push_back(value_in(*result));
    }
    return curve;
  };
  const UnitNames unit(study);
  Axis along{with_unit("frequency", unit.frequency)};
  for (const Mode& mode : results.modes) {
    if (mode.value >= in_order.begin()->first && mode.value <= in_order.rbegin()->first)
      along.marks.push_back(mode.value);
  }
  const std::string marks = along.marks.empty() ? "" : " The dashed lines are natural frequencies.";

  const Plot stress{
      along,
      {with_unit("stress", unit.stress)},
      {curve_of("von Mises", [](const StaticResult& own) { return own.von_mises.value; }),
       curve_of("principal", [](const StaticResult& own) { return own.principal.value; })}};
  page.figure(response_svg(stress),
              "The largest stress in a cycle, anywhere in the plate." + marks);

  const MainMotion shown(results);
  const Field field = shown.field;
  Plot motion{along, {with_unit(shown.name(), unit.length)}};
  motion.series.push_back(
      curve_of("largest", [&](const StaticResult& own) { return shown.largest_in(own); }));
  for (std::size_t k = 0; k < std::min(study.model.probes.size(), most_probes); ++k) {
    for (int c = 0; c < (field == bending ? 1 : 2); ++c) {
      const std::string name = fmt::format("{} at {}", component_names[3 * field + c],
                                           shortened(study.model.probes[k].name, 20));
      motion.series.push_back(curve_of(name, [&](const StaticResult& own) {
        return own.probes[k].value.displacement[field][c];
      }));
    }
  }
  page.figure(response_svg(motion), "The amplitude of the motion." + marks);
}

}  // namespace perfora
