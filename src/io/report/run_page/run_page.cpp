#include "io/report/run_page/run_page.hpp"

#include "io/report/html/page.hpp"
#include "io/report/html/plot.hpp"
#include "io/report/load_case_tables.hpp"
#include "io/report/run_page/curves/nonlinear_figures.hpp"
#include "io/report/run_page/curves/response_figures.hpp"
#include "io/report/run_page/figures.hpp"
#include "io/report/run_page/first_screen.hpp"
#include "io/report/run_page/model_drawing.hpp"
#include "io/report/run_tables.hpp"
#include "plate/study/cell.hpp"

namespace perfora {
namespace {

constexpr std::string_view style =
#include "run_page.css.inc"
    ;

constexpr std::size_t most_mode_figures = 12;
constexpr std::size_t most_table_bytes = 500'000;
constexpr std::size_t most_case_bytes = 50'000;

void add_gallery(Page& page, const std::string& figures) {
  page.markup(fmt::format("<div class=\"gallery\">{}</div>\n", figures));
}

void add_pictures(Page& page, const Case& study, const Run& run, const Scene& scene) {
  if (scene.states.empty()) return;
  const bool has_modes = run.results.load_cases.empty();
  if (study.kind().makes_own_model) {
    page.paragraph(
        "The pictures show one cell of the pattern, stretched and bent along x by an arbitrary "
        "amount. Only the constants have a meaning of their own.");
  }
  page.markup(main_figure(scene, has_modes ? "Mode" : "Load case"));
  page.markup("<noscript><p>The other pictures need scripts, which are turned off.</p></noscript>");
  std::string figures;
  if (!has_modes) figures = following_figures(scene);
  for (std::size_t k = scene.first_state;
       has_modes && k < std::min(scene.states.size(), scene.first_state + most_mode_figures); ++k) {
    if (scene.states.size() > 1) figures += layer_figure(scene, k, 0, scene.states[k].name);
  }
  add_gallery(page, figures);
  page.paragraph(has_modes ? "Each mode is scaled so that its largest displacement is 1."
                           : "The von Mises and Tresca stresses are those of the worse face.");
  if (!scene.mesh.beams.empty())
    page.paragraph("The heavy lines are stiffeners; the colours are those of the plate alone.");
  if (study.kind().responds) {
    page.paragraph(
        "The von Mises and Tresca stresses are the largest in a cycle, at the frequency with the "
        "highest stress. The other fields belong to the instant of the largest displacement.");
  }
  if (scene.mesh.thinned) {
    page.paragraph(fmt::format(
        "To keep this page small, the pictures use {} of the {} nodes, and the pointer reads the "
        "nearest of those. Close views keep every node, and legends and tables come from the whole "
        "mesh.",
        with_commas(count_of(scene.mesh.nodes)), with_commas(run.mesh.n_fine_nodes())));
  }
  if (!scene.holes.holes.empty() && !has_modes) {
    page.paragraph(
        "The plate round each hole has the colour of that hole's own peak von Mises stress, as in "
        "holes.csv. For the other stresses it is grey. Close views show the stress field itself.");
  }
  if (scene.n_left_out > 0) {
    page.paragraph(fmt::format(
        "The {} {} are left out of the pictures; result.vtu has them.", scene.n_left_out,
        has_modes ? "highest modes" : "load cases with the lowest stresses"));
  }
}

Table overview_of(const Case& study, const Run& run, const PlaceWords& places) {
  const UnitNames unit(study);
  const MainMotion motion(run.results);
  Table table{"All the load cases",
              "lrrl",
              {{"load case", with_unit("von Mises", unit.stress),
                with_unit(motion.name(), unit.length), ""}}};
  for (std::size_t k = 0; k < run.results.load_cases.size(); ++k) {
    const StaticResult& result = run.results.load_cases[k];
    const Scales scales(study.model, result, places.span());
    Names remarks;
    if (result.von_mises.singular) remarks.emplace_back("singular");
    if (!study.model.load_cases[k].in_design) remarks.emplace_back("not checked");
    table.rows.push_back({result.name, beside(result.von_mises.value, scales.stress),
                          beside(motion.largest_in(result), scales.displacement[motion.field]),
                          list_of(remarks)});
  }
  return table;
}

// On a screen, those of a load case that has pictures are shown only while it is chosen.
void add_load_case_tables(Page& page, const Case& study, const Run& run, const Scene& scene) {
  const PlaceWords places(run.mesh);
  const std::vector<const StaticResult*> results = by_importance(study, run);
  const std::size_t end = page.size() + most_table_bytes;
  for (std::size_t k = 0; k < results.size(); ++k) {
    if (page.size() >= end) {
      page.paragraph(
          fmt::format("The tables of {} more load cases are left out; summary.json has them.",
                      results.size() - k));
      break;
    }
    std::vector<Table> tables = load_case_tables(study, run, *results[k], places);
    if (results[k]->openings.size() > 1)
      tables.push_back(worst_holes_table(study, run, *results[k], places));
    const std::size_t room = end - page.size();
    page.markup(k < scene.states.size() ? fmt::format("<section data-state=\"{}\">\n", k)
                                        : "<section>\n");
    page.tables(tables, room);
    page.markup("</section>\n");
  }
  if (results.size() > 1) page.tables({overview_of(study, run, places)}, 100'000);
}

void add_model(Page& page, const Case& study, const Run& run) {
  const Drawing drawing = draw_model(study, run.mesh);
  page.markup(fmt::format("<figure class=\"drawing\">{}<figcaption>{}</figcaption></figure>\n",
                          drawing.svg, drawing.caption));
  page.tables(model_key(study, run.mesh), 200'000);
}

void add_mesh(Page& page, const Run& run, const Scene& scene) {
  add_gallery(
      page,
      (scene.mesh.thinned || run.detail ? "" : mesh_figure(scene.box, false, "The whole mesh.")) +
          mesh_figure(scene.kept.front(), true, "A part of the mesh, enlarged."));
  if (!run.accuracy || run.accuracy->history.size() < 2) return;
  Series history{.style = Series::Style::line_and_points};
  for (const AccuracyStep& step : run.accuracy->history) {
    history.x.push_back(step.n_nodes);
    history.y.push_back(step.value);
  }
  page.figure(svg_of({{"nodes"}, {"highest value"}, {history}}),
              "The answer as the mesh was refined.");
}

}  // namespace

std::string run_page(const Case& study, const Run& run) {
  const Scene scene = scene_of(study, run);
  Page page(shortened(study.title, 500), style);
  add_first_screen(page, study, run, scene);
  page.heading("Results");
  add_pictures(page, study, run, scene);
  add_response_figures(page, study, run.results);
  page.tables(answer_tables(study, run), 200'000);
  if (study.kind().reports_stresses) add_load_case_tables(page, study, run, scene);
  add_nonlinear_figures(page, study, run);
  page.heading("Model");
  if (study.kind().makes_own_model) {
    add_model(page, cell_case(study), run);
  } else {
    add_model(page, study, run);
  }
  page.heading("Mesh and checks");
  Table sizes = model_table(study, run);
  sizes.heading = "Sizes";
  page.tables({sizes}, 10'000);
  add_mesh(page, run, scene);
  page.tables(evidence_tables(study, run), 100'000);
  page.heading("The case");
  page.markup(
      fmt::format("<pre>{}</pre>\n", escape_markup(shortened(study.text, most_case_bytes))));
  if (study.text.size() > most_case_bytes) page.paragraph("The rest of the case is left out.");
  page.markup(scripts_of(scene, UnitNames(study).length));
  return page.html();
}

}  // namespace perfora
