// The page's limits, on results that are made up and so need no solve.
#include "io/report/run_page/scene.hpp"

#include "io/report/run_page/run_page.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

// The square from 0 to n, in unit cells.
Mesh square_mesh(Index n) {
  Mesh mesh;
  const auto node = [&](Index i, Index j) { return j * (n + 1) + i; };
  for (Index j = 0; j <= n; ++j) {
    for (Index i = 0; i <= n; ++i) {
      mesh.nodes.push_back({1.0 * i, 1.0 * j});
      if (i < n && j < n)
        mesh.cells.push_back({{node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)}});
    }
  }
  const auto add_edge = [&](Index from, Index to) {
    const Point tangent = mesh.nodes[to] - mesh.nodes[from];
    mesh.edges.push_back({from, to, 0, {tangent, tangent}});
  };
  for (Index k = 0; k < n; ++k) {
    add_edge(node(k, 0), node(k + 1, 0));
    add_edge(node(n, k), node(n, k + 1));
    add_edge(node(k + 1, n), node(k, n));
    add_edge(node(0, k + 1), node(0, k));
  }
  mesh.parts.labels = {{{"outline"}}};
  mesh.parts.zones = {{"plate"}};
  attach_edges(mesh);
  return mesh;
}

// Its von Mises stress is `gain` times x.
StaticResult ramp(const Mesh& mesh, double gain) {
  StaticResult result{fmt::format("gain {}", gain)};
  for (const Point p : mesh.nodes) result.at_nodes.push_back({.von_mises = gain * p.x});
  result.von_mises = {gain * mesh.nodes.back().x, mesh.nodes.back()};
  return result;
}

TEST_CASE("a thinned mesh keeps its area, its outline and every cell in a kept box") {
  const Mesh mesh = square_mesh(200);
  const Box kept{{50, 60}, {70, 90}};
  const ThinMesh thin = thin_mesh(mesh, 3000, {kept});
  CHECK(thin.thinned);
  CHECK(thin.nodes.size() <= 3000 + 21 * 31);
  double area = 0;
  for (const Cell& cell : thin.cells) area += area_of(thin.nodes, cell);
  CHECK(area == near(200 * 200, 1e-12));
  double outline = 0;
  for (const auto [from, to] : thin.edges) outline += distance(thin.nodes[from], thin.nodes[to]);
  CHECK(outline == near(800, 1e-12));
  const auto is_kept = [&](const Cell& cell) {
    return kept.distance_to(center_of(thin.nodes, cell)) == 0;
  };
  CHECK(std::ranges::count_if(std::span(thin.cells).first(thin.n_intact), is_kept) == 20 * 30);
}

TEST_CASE("a large static run keeps its worst load cases, with true values, in under 10 MB") {
  Run run{square_mesh(230)};
  run.results.solved = {true, true};
  for (int gain = 1; gain <= 16; ++gain) run.results.load_cases.push_back(ramp(run.mesh, gain));
  const Case study{.text = std::string(1'000'000, '<')};
  const Scene scene = scene_of(study, run);
  REQUIRE(scene.n_left_out > 0);
  CHECK(scene.states.front().name == "gain 16");
  const Layer& layer = scene.states.front().layers.front();
  double error = 0;
  for (std::size_t n = 0; n < layer.levels.size(); ++n) {
    const double value = layer.low + (layer.high - layer.low) * layer.levels[n] / Layer::top_level;
    error = std::max(error, std::abs(value - 16 * scene.mesh.nodes[n].x));
  }
  CHECK(error < 1e-5 * 16 * 230);  // half of one level

  const std::string page = run_page(study, run);
  CHECK(page.size() < 10'000'000);
  CHECK(page.find(fmt::format("The {} load cases with the lowest", scene.n_left_out)) != page.npos);
  CHECK(page.find("The rest of the case is left out") != page.npos);
}

TEST_CASE("a thousand modes fit in 10 MB") {
  Run run{square_mesh(60)};
  run.results.modes.assign(
      1000, {.value = 1, .field = membrane, .shape = std::vector<Triple>(61 * 61, {1, 0, 0})});
  const std::string page =
      run_page({.analysis = AnalysisType::modal, .modes = {.fields = {true, false}}}, run);
  CHECK(page.size() < 10'000'000);
  CHECK(page.find("highest modes are left out") != page.npos);
}

}  // namespace
}  // namespace perfora::testing
