#include "io/report/run_page/scene.hpp"

#include "io/report/words.hpp"
#include "plate/study/verdict/checks.hpp"

namespace perfora {
namespace {

// Before base64, which adds a third. A node brings its place, and up to two cells and three edges.
constexpr double most_bytes = 5e6;
constexpr double geometry_bytes_a_node = 44;
constexpr double bytes_a_hole = 10;
constexpr double fewest_nodes = 20'000;
constexpr std::size_t most_states = 200;
constexpr std::size_t most_close_views = 4;
constexpr Index most_close_nodes = 8000;

struct Quantity {
  const char* name;
  std::optional<Field> field;  // none for an equivalent stress
  std::string UnitNames::*unit;
};

constexpr std::array<Quantity, 14> quantities = {{
    {"von Mises stress", {}, &UnitNames::stress},
    {"deflection w", bending, &UnitNames::length},
    {"in-plane displacement", membrane, &UnitNames::length},
    {"u", membrane, &UnitNames::length},
    {"v", membrane, &UnitNames::length},
    {"Tresca stress", {}, &UnitNames::stress},
    {"sxx", membrane, &UnitNames::stress},
    {"syy", membrane, &UnitNames::stress},
    {"sxy", membrane, &UnitNames::stress},
    {"mxx", bending, &UnitNames::line_moment},
    {"myy", bending, &UnitNames::line_moment},
    {"mxy", bending, &UnitNames::line_moment},
    {"qx", bending, &UnitNames::line_force},
    {"qy", bending, &UnitNames::line_force},
}};
constexpr std::size_t deflection = 1;
using Values = std::array<double, quantities.size()>;

Values values_of(const PointValues& p) {
  const Point shift{p.displacement[membrane][0], p.displacement[membrane][1]};
  const auto [sxx, syy, sxy] = p.stress[membrane];
  const auto [mxx, myy, mxy] = p.stress[bending];
  const double lift = p.displacement[bending][0];
  return {p.von_mises, lift, norm(shift), shift.x, shift.y, p.tresca,  sxx,
          syy,         sxy,  mxx,         myy,     mxy,     p.shear.x, p.shear.y};
}

Values values_of(const Triple& t) { return {0, t[2], norm({t[0], t[1]}), t[0], t[1]}; }

// Widens the layers, one for each of the quantities, to take in the values at a mesh's nodes.
template <class AtNode>
void measure(std::vector<Layer>& layers, const Mesh& mesh, const std::vector<AtNode>& at_nodes) {
  for (std::size_t n = 0; n < at_nodes.size(); ++n) {
    const Values values = values_of(at_nodes[n]);
    for (std::size_t q = 0; q < values.size(); ++q) {
      Layer& layer = layers[q];
      if (values[q] >= layer.low && values[q] <= layer.high) continue;
      if (std::abs(values[q]) > std::max(-layer.low, layer.high)) layer.peak_at = mesh.nodes[n];
      layer.low = std::min(layer.low, values[q]);
      layer.high = std::max(layer.high, values[q]);
    }
  }
}

std::uint16_t level_of(const Layer& layer, double value) {
  const double span = layer.high - layer.low;
  const double share = span != 0 ? std::clamp((value - layer.low) / span, 0.0, 1.0) : 0;
  return static_cast<std::uint16_t>(std::lrint(Layer::top_level * share));
}

template <class AtNode>
void set_levels(std::vector<Layer>& layers, const ThinMesh& thin,
                const std::vector<AtNode>& at_nodes, std::span<const AtNode> in_detail = {}) {
  const Index n_whole = count_of(at_nodes);
  for (const Index node : thin.source) {
    const Values values = values_of(node < n_whole ? at_nodes[node] : in_detail[node - n_whole]);
    for (std::size_t q = 0; q < values.size(); ++q) {
      Layer& layer = layers[q];
      if (layer.name.empty()) continue;
      layer.levels.push_back(level_of(layer, values[q]));
    }
  }
  std::erase_if(layers, [](const Layer& layer) { return layer.name.empty(); });
}

State static_state(const Case& study, const Run& run, const StaticResult& result,
                   const Scene& scene) {
  const UnitNames units(study);
  const Scales scales(study.model, result, scene.box.diagonal());
  State state{result.name, std::vector<Layer>(quantities.size())};
  measure(state.layers, run.mesh, result.at_nodes);
  std::span<const PointValues> in_detail;
  if (run.detail) {
    const StaticResult& own =
        run.detail->results.load_cases[&result - run.results.load_cases.data()];
    measure(state.layers, run.detail->mesh, own.at_nodes);
    in_detail = own.at_nodes;
  }
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    const Quantity& quantity = quantities[q];
    if (quantity.field && !run.results.solved[*quantity.field]) continue;
    Layer& layer = state.layers[q];
    layer.name = quantity.name;
    layer.unit = units.*quantity.unit;
    layer.is_stress = quantity.unit != &UnitNames::length;
    if (q == deflection && -layer.low > layer.high) std::swap(layer.low, layer.high);
    // On an edge the peak may lie between nodes. The legend must agree with the tables.
    const Peak& peak = q == 0 ? result.von_mises : result.tresca;
    if (!quantity.field && peak.frequency == result.von_mises.frequency) {
      layer.high = std::max(layer.high, peak.value);
      layer.peak_at = peak.at;
    }
    const double size = std::max(std::abs(layer.low), std::abs(layer.high));
    if (quantity.unit == &UnitNames::stress && rounded_beside(size, scales.stress) == 0)
      layer.low = layer.high = 0;
  }
  state.hole_levels.reserve(scene.holes.holes.size());
  for (const PlacedHole& hole : scene.holes.holes)
    state.hole_levels.push_back(level_of(state.layers[0], result.openings[hole.opening].value));
  set_levels(state.layers, scene.mesh, result.at_nodes, in_detail);
  return state;
}

State mode_state(const Case& study, const Run& run, std::size_t k, const ThinMesh& thin) {
  const Mode& mode = run.results.modes[k];
  const std::string value =
      (study.kind().buckles ? "factor " : "") + quantity(mode.value, UnitNames(study).mode);
  State state{fmt::format("Mode {}: {}", k + 1, value), std::vector<Layer>(quantities.size())};
  measure(state.layers, run.mesh, mode.shape);
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    const bool moves = quantities[q].field == mode.field || mode.coupled;
    if (moves && quantities[q].unit == &UnitNames::length)
      state.layers[q].name = quantities[q].name;
    state.layers[q].peak_at.reset();
  }
  Layer& lift = state.layers[deflection];
  lift.high = std::max(lift.high, -lift.low);
  lift.low = -lift.high;
  set_levels(state.layers, thin, mode.shape);
  // The main layer is that of the field in which it moves more.
  if (mode.field == membrane && mode.coupled)
    std::rotate(state.layers.begin(), state.layers.begin() + 1, state.layers.end());
  return state;
}

// A square round `subject`, drawn in toward `focus` until it has few enough nodes.
Box square_round(const Mesh& mesh, const Box& subject, Point focus) {
  constexpr int most_shrinkings = 40;  // a condensed mesh may have many nodes at one place
  Box box = Box{subject.center(), subject.center()}.grown(0.65 * subject.diagonal());
  const auto holds = [&](Point p) { return box.meets({p, p}); };
  for (int k = 0;
       k < most_shrinkings && std::ranges::count_if(mesh.nodes, holds) > most_close_nodes; ++k)
    box = {between(focus, box.low, 0.7), between(focus, box.high, 0.7)};
  return box;
}

CloseView close_view_of_hole(const Mesh& mesh, Index opening, std::optional<Point> peak_at) {
  const Opening& hole = mesh.parts.openings[opening];
  std::vector<Point> rim;
  for (const Edge& edge : mesh.edges) {
    if (mesh.parts.labels[edge.label].opening == opening)
      rim.insert(rim.end(), {mesh.nodes[edge.from], mesh.nodes[edge.to]});
  }
  // A condensed hole has no edges. One that is not round may be longer than its area suggests.
  const Point reach = std::sqrt(hole.round ? hole.area / pi : hole.area) * Point{1, 1};
  if (rim.empty()) rim = {hole.center - reach, hole.center + reach};
  return {square_round(mesh, box_around(rim), peak_at.value_or(rim[0])),
          hole_words(mesh.parts, opening)};
}

std::optional<CloseView> view_of_worst_hole(const Mesh& mesh, const StaticResult& result) {
  const auto worst = std::ranges::max_element(result.openings, {}, &Peak::value);
  if (worst == result.openings.end() || worst->value <= 0) return std::nullopt;
  return close_view_of_hole(mesh, static_cast<Index>(worst - result.openings.begin()), worst->at);
}

// Of the hole whose peak is at the point, if there is one.
CloseView view_of_point(const Mesh& mesh, const Box& whole, const std::vector<Peak>& openings,
                        Point at) {
  constexpr double reach = 0.04;       // of the plate's size
  constexpr double same_place = 1e-7;  // likewise; a condensed hole's peak is found twice over
  const auto hole = std::ranges::find_if(openings, [&](const Peak& peak) {
    return distance(peak.at, at) <= same_place * whole.diagonal();
  });
  if (hole != openings.end())
    return close_view_of_hole(mesh, static_cast<Index>(hole - openings.begin()), at);
  return {square_round(mesh, Box{at, at}.grown(reach * whole.diagonal()), at)};
}

// The first few load cases keep every node near their peaks.
void choose_kept_boxes(const Case& study, const Run& run,
                       const std::vector<const StaticResult*>& load_cases, Scene& scene) {
  const Mesh& mesh = run.mesh;
  const auto keep = [&](const std::optional<CloseView>& view) {
    constexpr double margin = 0.04;
    if (view) scene.kept.push_back(view->box.grown(margin * view->box.diagonal()));
  };
  if (load_cases.empty()) {
    keep(mesh.parts.openings.empty() ? view_of_point(mesh, scene.box, {}, mesh.nodes[0])
                                     : close_view_of_hole(mesh, 0, {}));
    return;
  }
  const StaticResult& first = *load_cases.front();
  const std::vector<LimitCheck> checks = checks_of(study, run);
  const auto worst = std::ranges::max_element(checks, {}, &LimitCheck::ratio);
  const bool is_stress = worst != checks.end() && !worst->is_lowest && worst->name != "deflection";
  if (worst == checks.end() || worst->name != "deflection") {
    const Point at = is_stress ? worst->at.value_or(Point{}) : first.von_mises.at;
    scene.governing = view_of_point(mesh, scene.box, first.openings, at);
    if (is_stress && worst->value != first.von_mises.value)
      scene.governing->mark = {at, "governs: " + quantity(worst->value, worst->unit)};
  }
  keep(scene.governing);
  for (const StaticResult* result :
       std::span(load_cases).first(std::min(load_cases.size(), most_close_views))) {
    keep(view_of_point(mesh, scene.box, result->openings, result->von_mises.at));
    keep(view_of_worst_hole(mesh, *result));
  }
}

double bytes_of(const ThinMesh& mesh) {
  return static_cast<double>(8 * mesh.nodes.size() + 16 * mesh.cells.size() +
                             8 * (mesh.edges.size() + mesh.beams.size()));
}

}  // namespace

std::vector<const StaticResult*> by_importance(const Case& study, const Run& run) {
  const std::vector<LimitCheck> checks = checks_of(study, run);
  const auto worst = std::ranges::max_element(checks, {}, &LimitCheck::ratio);
  std::vector<const StaticResult*> order;
  order.reserve(run.results.load_cases.size());
  for (const StaticResult& result : run.results.load_cases) order.push_back(&result);
  if (!study.kind().reports_stresses) return order;
  std::ranges::stable_sort(order, std::greater(), [&](const StaticResult* result) {
    const LoadCase& load_case = study.model.load_cases[result - run.results.load_cases.data()];
    return std::tuple(worst != checks.end() && worst->load_case == load_case.name,
                      load_case.in_design, result->von_mises.value);
  });
  return order;
}

Scene scene_of(const Case& study, const Run& run) {
  const Results& results = run.results;
  const Mesh& mesh = run.mesh;
  const std::vector<const StaticResult*> load_cases = by_importance(study, run);
  const bool has_modes = load_cases.empty() && !results.modes.empty();
  const std::size_t n_states = has_modes ? results.modes.size() : load_cases.size();
  Scene scene{box_around(mesh.nodes)};
  choose_kept_boxes(study, run, load_cases, scene);

  const double n_mode_layers =
      has_modes && results.modes[0].coupled ? 4 : 1 + 2.0 * study.modes.fields[membrane];
  const double n_layers =
      has_modes ? n_mode_layers
                : 2 + 6.0 * static_cast<double>(std::ranges::count(results.solved, true));
  const double bytes_a_node = geometry_bytes_a_node + 2 * n_layers * static_cast<double>(n_states);
  const double for_mesh = most_bytes - (bytes_a_hole + 2) * count_of(mesh.parts.openings);
  scene.mesh = thin_mesh(mesh, static_cast<Index>(std::max(for_mesh / bytes_a_node, fewest_nodes)),
                         scene.kept, results.beams);
  if (run.detail) add_detail(scene.mesh, count_of(mesh.nodes), *run.detail, scene.kept);
  const bool is_condensed = std::ranges::count(openings_with_edges(mesh), false) > 0;
  if (scene.mesh.thinned || is_condensed) scene.holes = outlines_of_holes(study.geometry, mesh);

  const double n_holes = count_of(scene.holes.holes);
  const double state_bytes =
      2 * n_layers * count_of(scene.mesh.nodes) + (has_modes ? 0 : 2 * n_holes);
  const double room =
      std::max(1.0, (most_bytes - bytes_of(scene.mesh) - bytes_a_hole * n_holes) / state_bytes);
  const std::size_t n_shown = std::min({n_states, most_states, static_cast<std::size_t>(room)});
  for (std::size_t k = 0; k < n_shown; ++k) {
    if (has_modes) {
      scene.states.push_back(mode_state(study, run, k, scene.mesh));
      if (results.modes[k].value == 0 && k + 1 < n_shown) scene.first_state = k + 1;
      continue;
    }
    State& state = scene.states.emplace_back(static_state(study, run, *load_cases[k], scene));
    state.peak =
        view_of_point(mesh, scene.box, load_cases[k]->openings, load_cases[k]->von_mises.at);
    state.hole = view_of_worst_hole(mesh, *load_cases[k]);
  }
  scene.n_left_out = n_states - n_shown;
  return scene;
}

}  // namespace perfora
