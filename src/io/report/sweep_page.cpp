#include "io/report/sweep_page.hpp"

#include <fmt/ranges.h>

#include <map>

#include "io/report/html/page.hpp"
#include "io/report/html/plot.hpp"
#include "io/report/verdict_tables.hpp"
#include "io/report/words.hpp"

namespace perfora {
namespace {

constexpr std::size_t most_curves = 14;

// "holes 1 diameter" for geometry.holes.0.diameter: people count from 1.
std::string name_of(const Variation& variation) {
  Names words;
  for (const std::string_view part : split(variation.path, '.')) {
    const std::optional<double> place = parse_number(part);
    if (part != "geometry" && part != "pattern" && part != "load_cases")
      words.push_back(place ? fmt::format("{}", *place + 1) : std::string(part));
  }
  std::string name = fmt::format("{}", fmt::join(words, " "));
  std::ranges::replace(name, '_', ' ');
  return name.empty() ? variation.path : name;
}

std::string name_of(const Finding& column) {
  return column.is_check() ? "Ratio: " + column.label : column.label;
}

// The axis, and each value's place on it. Numbers, bare or all in one unit, stand to scale.
std::pair<Axis, std::vector<double>> axis_of(const Variation& variation) {
  const auto parts_of = [](std::string_view text) {
    const std::size_t space = std::min(text.find(' '), text.size());
    return std::pair(parse_number(text.substr(0, space)), std::string(trim(text.substr(space))));
  };
  const std::string unit = parts_of(variation.values[0].text).second;
  const bool to_scale = std::ranges::all_of(variation.values, [&](const SweepValue& value) {
    return parts_of(value.text).first && parts_of(value.text).second == unit;
  });
  Axis axis{with_unit(name_of(variation), !to_scale ? "" : unit.empty() ? variation.unit : unit)};
  std::vector<double> places;
  for (const SweepValue& value : variation.values) {
    places.push_back(to_scale ? *parts_of(value.text).first : static_cast<double>(places.size()));
    if (!to_scale) axis.categories.push_back(shortened(value.text, 24));
  }
  return {axis, places};
}

std::string heading_of(const Variation& variation) {
  const bool is_plain = std::ranges::all_of(
      variation.values, [](const SweepValue& value) { return value.number.has_value(); });
  return with_unit(variation.path, is_plain ? variation.unit : "");
}

// One result against one variation, with a curve for each choice of the others.
Plot plot_of(const Sweep& sweep, const Finding& column, std::size_t along) {
  const std::vector<Variation>& variations = sweep.variations();
  const auto [axis, places] = axis_of(variations[along]);
  Plot plot{axis, {with_unit(name_of(column), column.unit)}};

  std::map<std::vector<std::size_t>, std::multimap<double, double>> curves;
  for (std::size_t run = 0; run < sweep.rows().size(); ++run) {
    const Finding* const finding = sweep.rows()[run].find(column.name);
    if (finding == nullptr) continue;
    std::vector<std::size_t> others(variations.size());
    for (std::size_t k = 0; k < others.size(); ++k)
      others[k] = k == along ? 0 : sweep.choice(run, k);
    curves[others].emplace(places[sweep.choice(run, along)], finding->value);
  }
  for (const auto& [others, points] : curves) {
    Names name;
    for (std::size_t k = 0; k < others.size(); ++k) {
      if (k == along) continue;
      name.push_back(fmt::format("{} {}", name_of(variations[k]),
                                 shortened(variations[k].values[others[k]].text, 24)));
    }
    Series& series = plot.series.emplace_back(Series{
        .name = fmt::format("{}", fmt::join(name, ", ")), .style = Series::Style::line_and_points});
    for (const auto& [x, y] : points) {
      series.x.push_back(x);
      series.y.push_back(y);
    }
  }
  return plot;
}

}  // namespace

std::vector<Table> sweep_tables(const Sweep& sweep) {
  Table table{fmt::format("{} of {} runs", sweep.rows().size(), sweep.n_runs()), "",
              std::vector<Names>(sweep.rows().size() + 1)};
  const auto add = [&](const std::string& name, char align, const auto& cell_of) {
    table.align += align;
    table.rows[0].push_back(name);
    for (std::size_t run = 0; run < sweep.rows().size(); ++run)
      table.rows[run + 1].push_back(cell_of(run));
  };
  for (std::size_t k = 0; k < sweep.variations().size(); ++k)
    add(heading_of(sweep.variations()[k]), 'r',
        [&](std::size_t run) { return sweep.value(run, k).text; });
  for (const Finding& column : sweep.columns()) {
    if (!column.is_main()) continue;
    add(with_unit(name_of(column), column.unit), 'r', [&](std::size_t run) {
      const Finding* const finding = sweep.rows()[run].find(column.name);
      if (finding == nullptr) return std::string();
      return column.is_check() ? ratio_text(finding->value) : quantity(finding->value);
    });
  }
  if (std::ranges::any_of(sweep.columns(), &Finding::is_check)) {
    add("verdict", 'l', [&](std::size_t run) {
      const std::vector<LimitCheck>& checks = sweep.rows()[run].checks;
      return checks.empty() ? "" : verdict_of(checks);
    });
  }
  add("status", 'l', [&](std::size_t run) {
    const SweepRow& row = sweep.rows()[run];
    if (row.failure) return std::string("failed");
    return row.warnings.empty() ? "ok" : "ok, with " + row.warning_codes();
  });
  Table failures{"Runs that failed", "ll", {}, false};
  for (std::size_t run = 0; run < sweep.rows().size(); ++run) {
    if (const std::optional<std::string>& reason = sweep.rows()[run].failure)
      failures.rows.push_back({list_of(sweep.changes(run)), *reason});
  }
  if (failures.rows.empty()) return {table};
  return {table, failures};
}

std::string sweep_page(std::string_view title, const Sweep& sweep) {
  Page page(title);
  const std::vector<Variation>& variations = sweep.variations();
  const auto longest = std::ranges::max_element(
      variations, {}, [](const Variation& variation) { return variation.values.size(); });
  page.paragraph("A sweep by Perfora " PERFORA_VERSION ". Every result is in sweep.csv.");
  for (const Finding& column : sweep.columns()) {
    if (!column.is_main()) continue;
    Plot plot = plot_of(sweep, column, longest - variations.begin());
    std::string caption =
        fmt::format("In sweep.csv, this is {} against {}.", column.name, longest->path);
    if (column.is_check()) {
      plot.y.marks = {1};
      caption += " The check passes below the dashed line.";
    }
    if (plot.series.size() > most_curves) {
      caption += fmt::format(" The first {} of {} curves.", most_curves, plot.series.size());
      plot.series.resize(most_curves);
    }
    page.figure(svg_of(plot), caption);
  }
  page.tables(sweep_tables(sweep), 4'000'000);
  return page.html();
}

}  // namespace perfora
