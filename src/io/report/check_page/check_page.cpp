#include "io/report/check_page/check_page.hpp"

#include "io/report/check_page/curve_picture.hpp"
#include "io/report/check_tables.hpp"
#include "io/report/html/page.hpp"
#include "io/report/run_page/model_drawing.hpp"
#include "plate/study/cell.hpp"

namespace perfora {
namespace {

constexpr std::size_t most_notices = 30;

CurvePicture picture_of(const Geometry& geometry) {
  CurvePicture picture{geometry.outline.curves, geometry.left_out};
  const auto add = [&](const Shape& shape) {
    picture.plain.insert(picture.plain.end(), shape.curves.begin(), shape.curves.end());
  };
  for (const Hole& hole : geometry.holes) add(hole.shape);
  for (const NamedShape& line : geometry.lines) add(line.shape);
  return picture;
}

// Each name once, on the first edge that has it.
std::vector<LabelledPoint> names_in(const Geometry& geometry) {
  constexpr std::size_t most_names = 100;
  std::vector<LabelledPoint> spots;
  const auto add = [&](const std::string& name, Point at) {
    if (!name.empty() && spots.size() < most_names &&
        std::ranges::count(spots, name, &LabelledPoint::label) == 0)
      spots.push_back({at, name});
  };
  const auto add_edges = [&](const Shape& shape, const Names& names) {
    for (std::size_t k = 0; k < names.size(); ++k) add(names[k], shape.curves[k].at(0.5));
  };
  add_edges(geometry.outline, geometry.outline.edge_names);
  add_edges(geometry.outline, geometry.outline_layers);
  add("outline", geometry.outline.curves[0].at(0.2));
  for (const NamedShape& line : geometry.lines) add(line.name, line.shape.curves[0].at(0.5));
  for (const Hole& hole : geometry.holes) {
    if (geometry.holes.size() < most_names / 2 || &hole == &geometry.holes[0])
      add(hole.name, hole.shape.center);
    add_edges(hole.shape, hole.shape.edge_names);
  }
  return spots;
}

}  // namespace

std::string check_page(const Case& study, const Run& run) {
  Page page(shortened(study.title, 500));
  page.paragraph("Checked by Perfora " PERFORA_VERSION ". Nothing has been solved.");
  const std::vector<Warning>& warnings = run.results.warnings;
  for (const Warning& warning : std::span(warnings).first(std::min(warnings.size(), most_notices)))
    page.notice("Warning (" + warning.code + ')', warning.message);
  const std::optional<Case> cell =
      study.kind().makes_own_model ? std::optional(cell_case(study)) : std::nullopt;
  const Drawing drawing = draw_model(cell ? *cell : study, run.mesh, Naming::all);
  page.figure(drawing.svg, drawing.caption + " The names of edges, holes and regions are grey.");
  page.tables(model_key(cell ? *cell : study, run.mesh), 100'000);
  if (!study.geometry.left_out.empty()) {
    page.heading("What is left out of the drawing");
    page.figure(svg_of(picture_of(study.geometry)),
                "The part is black, and the curves that are left out are orange.");
  }
  page.heading("Sizes and totals");
  page.tables(check_tables(study, run), 200'000);
  return page.html();
}

std::string fault_page(const std::string& title, const FaultPicture& picture) {
  Page page(shortened(title, 500));
  page.notice("Error", picture.fault.message);
  page.figure(svg_of(CurvePicture{picture.curves, {}, picture.fault.spots}),
              "The curves that were read. The places that the error speaks of are ringed.");
  return page.html();
}

std::string fault_page(const Case& study, const std::string& message) {
  Page page(shortened(study.title, 500));
  page.notice("Error", message);
  CurvePicture picture = picture_of(study.geometry);
  picture.names = names_in(study.geometry);
  page.figure(svg_of(picture),
              "The part, with its names. Any curves that are left out are orange.");
  return page.html();
}

}  // namespace perfora
