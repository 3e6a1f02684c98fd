#include "io/report/run_page/first_screen.hpp"

#include <fmt/ranges.h>

#include "io/report/model_words.hpp"
#include "io/report/run_page/figures.hpp"
#include "io/report/verdict_tables.hpp"
#include "io/report/words.hpp"
#include "plate/study/findings.hpp"

namespace perfora {
namespace {

std::string card(std::string_view name, std::string_view value, std::string_view note = "") {
  return fmt::format("<div><span>{}</span><b>{}</b><small>{}</small></div>", escape_markup(name),
                     escape_markup(value), escape_markup(note));
}

std::string in_load_case(const std::string& name) {
  return name.empty() ? "" : ", in " + shortened(name, 100);
}

std::string card_of(const Finding& finding, const Case& study, const Run& run,
                    const PlaceWords& places) {
  const UnitNames unit(study);
  if (!finding.peak) return card(finding.label, quantity(finding.value, finding.unit));
  const Peak& peak = *finding.peak;
  const StaticResult& result = run.results.load_cases[finding.load_case];
  const Scales scales(study.model, result, places.span());
  const double scale =
      finding.name == "max.von_mises"
          ? scales.stress
          : scales.displacement[finding.name == "max.deflection" ? bending : membrane];
  if (rounded_beside(peak.value, scale) == 0) return card(finding.label, quantity(0, finding.unit));
  return card(finding.label, beside(peak.value, scale, finding.unit),
              fmt::format("{}at {}{}{}", peak.singular ? "singular, " : "", places(peak.at),
                          peak.frequency ? " and " + quantity(*peak.frequency, unit.frequency) : "",
                          in_load_case(result.name)));
}

// Of the most stressed stiffener, in any load case of the design.
std::string stiffener_card(const Case& study, const Results& results, const PlaceWords& places) {
  const StiffenerPeak* worst = nullptr;
  std::string load_case;
  for (std::size_t k = 0; k < results.load_cases.size(); ++k) {
    for (const StiffenerPeak& peak : results.load_cases[k].stiffeners) {
      if (!study.model.load_cases[k].in_design) continue;
      if (worst != nullptr && peak.largest.stress <= worst->largest.stress) continue;
      worst = &peak;
      load_case = results.load_cases[k].name;
    }
  }
  if (worst == nullptr) return "";
  return card("Peak stress in a stiffener",
              quantity(worst->largest.stress, UnitNames(study).stress),
              shortened(worst->name, 100) + " at " + places(worst->at) + in_load_case(load_case));
}

// The checks are left to their table.
std::string cards_of(const Case& study, const Run& run) {
  const PlaceWords places(run.mesh);
  std::string cards;
  for (const Finding& finding : findings_of(study, run)) {
    if (finding.is_main() && !finding.is_check() && finding.name != "utilization")
      cards += card_of(finding, study, run, places);
  }
  cards += stiffener_card(study, run.results, places);
  if (const std::optional<Accuracy>& accuracy = run.accuracy) {
    cards +=
        card("Estimated mesh error",
             accuracy->estimate ? fmt::format("{:.2g}%", 100 * *accuracy->estimate) : "unknown",
             fmt::format("target of {:g}% {}", 100 * accuracy->target,
                         accuracy->reached ? "reached" : "missed"));
  }
  return fmt::format("<div class=\"cards\">{}</div>\n", cards);
}

void add_head(Page& page, const Case& study, const Run& run) {
  constexpr std::size_t most_note_bytes = 20'000;
  const std::size_t n_warnings = run.results.warnings.size();
  const UnitNames unit(study);
  std::string loads;
  if (study.kind().buckles || study.kind().responds || study.modes.prestress) {
    const std::string whose =
        of_load_case(study.model.load_cases.at(study.kind().responds ? 0 : study.modes.load_case));
    if (!whose.empty()) loads = " under the loads" + whose;
  }
  page.paragraph(fmt::format(
      "{} {} analysis{} by Perfora " PERFORA_VERSION " · {} · {}",
      study.is_linear() ? "Linear" : "Nonlinear", study.kind().name, loads,
      study.units ? fmt::format("units {}, {} and {}", unit.force, unit.length, unit.stress)
                  : "in the case's own units",
      n_warnings == 0 ? "no warnings"
                      : fmt::format("{} warning{}", n_warnings, n_warnings > 1 ? "s" : "")));
  std::string notes;
  for (const auto& [key, note] : study.notes) {
    notes += fmt::format(R"(<div class="{0}"><dt>{0}</dt><dd>{1}</dd></div>)", key,
                         escape_markup(shortened(note, most_note_bytes)));
  }
  if (!notes.empty()) page.markup(fmt::format("<dl class=\"notes\">{}</dl>\n", notes));
}

void add_verdict(Page& page, const Case& study, const Run& run) {
  const std::vector<LimitCheck> checks = checks_of(study, run);
  if (checks.empty()) {
    if (!study.kind().makes_own_model)
      page.markup(
          "<p class=\"verdict\"><b>No verdict.</b> The case gives no limits to check.</p>\n");
    return;
  }
  const LimitCheck& worst = *std::ranges::max_element(checks, {}, &LimitCheck::ratio);
  const bool singular = std::ranges::any_of(checks, &LimitCheck::singular);
  std::string words = fmt::format("The {} governs, with a ratio of {}{}.", worst.label,
                                  ratio_text(worst.ratio()), in_load_case(worst.load_case));
  if (singular) words += " A singular value grows as the mesh is refined.";
  if (run.sized)
    words += fmt::format(" This run has {} = {:.12g}, which just passes.", run.sized->path,
                         run.sized->found.value);
  page.markup(fmt::format("<p class=\"verdict {}\"><b>The plate {}.</b> {}</p>\n",
                          !all_passed(checks) ? "fails"
                          : singular          ? "doubtful"
                                              : "passes",
                          verdict_of(checks), escape_markup(words)));
  Table table = limits_table(study, run.mesh, checks);
  table.heading.clear();
  page.tables({table}, 100'000);
}

void add_warnings(Page& page, const std::vector<Warning>& warnings) {
  constexpr std::size_t most_of_a_kind = 5;
  std::map<std::string, std::size_t> counts;
  for (const Warning& warning : warnings) {
    if (++counts[warning.code] > most_of_a_kind) continue;
    page.notice("Warning (" + warning.code + ')', warning.message);
  }
  for (const auto& [code, count] : counts) {
    if (count > most_of_a_kind)
      page.paragraph(fmt::format("Another {} warnings ({}) are in summary.json.",
                                 count - most_of_a_kind, code));
  }
}

std::string governing_figure(const Case& study, const Scene& scene) {
  if (scene.states.empty() || study.kind().makes_own_model) return "";
  const State& state = scene.states[scene.first_state];
  if (!state.peak) return layer_figure(scene, scene.first_state, 0, state.name);
  const std::string whose = in_load_case(state.name) + '.';
  if (!scene.governing) return layer_figure(scene, 0, 1, "The deflection" + whose);
  const std::string& hole = scene.governing->hole;
  const char* const subject =
      state.hole && state.hole->hole == hole ? "The worst hole, " : "The hole ";
  return close_figure(
      scene, *scene.governing,
      (hole.empty() ? "Close to the stress that governs" : subject + shortened(hole, 100)) + whose);
}

}  // namespace

void add_first_screen(Page& page, const Case& study, const Run& run, const Scene& scene) {
  add_head(page, study, run);
  add_verdict(page, study, run);
  page.markup("<div class=\"lead\"><div>" + cards_of(study, run));
  add_warnings(page, run.results.warnings);
  page.markup("</div>" + governing_figure(study, scene) + "</div>\n");
  if (run.sized) page.tables({trials_table(*run.sized)}, 100'000);
}

}  // namespace perfora
